namespace Variates.Compiler.Quadrature;

/// <summary>A binary heap that gives out the span with the greatest bound first.</summary>
internal sealed class SpanQueue
{
    private readonly List<Span> heap = [];

    public int Count => heap.Count;

    public void Add(Span span)
    {
        int i = heap.Count;
        heap.Add(span);
        for (; i > 0 && heap[(i - 1) / 2].Bound < span.Bound; i = (i - 1) / 2)
        {
            heap[i] = heap[(i - 1) / 2];
        }

        heap[i] = span;
    }

    public Span Take()
    {
        Span top = heap[0], last = heap[heap.Count - 1];
        int i = 0;
        for (int child = 1; child < heap.Count; i = child, child = (2 * i) + 1)
        {
            child += child + 1 < heap.Count && heap[child + 1].Bound > heap[child].Bound ? 1 : 0;
            if (heap[child].Bound <= last.Bound)
            {
                break;
            }

            heap[i] = heap[child];
        }

        heap[i] = last;
        heap.RemoveAt(heap.Count - 1);
        return top;
    }
}
