using Variates.Compiler.Models;
using Variates.Compiler.Specs;

namespace Variates.Generator.Planning;

/// <summary>
/// Compiles each spec once for the generator, the analyzer and every descendant of the model. It lives as long as the
/// editor or build server does, so it forgets the least recently used laws once it is full.
/// </summary>
/// <param name="capacity">How much to keep, in bytes.</param>
/// <param name="compile">The compiler.</param>
internal sealed class ModelCache(long capacity, Func<ModelSpec, CancellationToken, CompiledModel> compile)
{
    /// <summary>Room for some 2,000 typical laws, or for a few made of a million measurements.</summary>
    private const long SharedCapacity = 128L << 20;

    /// <summary>A generous guess at the objects behind any law, and at those behind each of its atoms and pieces.</summary>
    private const long BytesPerModel = 16 << 10;
    private const long BytesPerItem = 256;

    private readonly Dictionary<ModelSpec, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byUse = [];
    private long size;

    public static ModelCache Shared { get; } = new(SharedCapacity, ModelCompiler.Compile);

    public CompiledModel Compile(ModelSpec spec, CancellationToken cancellation)
    {
        Entry entry = Find(spec);

        // A second caller waits for the first. If that one is cancelled, the second does the work.
        while (!Monitor.TryEnter(entry, millisecondsTimeout: 20))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            if (entry.Model is null)
            {
                entry.Model = compile(spec, cancellation);
                Grow(entry, entry.Model.Components.Sum(component => component.Sampler?.TableBytes ?? 0L));
            }

            return entry.Model;
        }
        finally
        {
            Monitor.Exit(entry);
        }
    }

    private Entry Find(ModelSpec spec)
    {
        lock (entries)
        {
            if (entries.TryGetValue(spec, out LinkedListNode<Entry>? node))
            {
                byUse.Remove(node);
                byUse.AddLast(node);
                return node.Value;
            }

            var entry = new Entry(spec);
            entries[spec] = byUse.AddLast(entry);
            long data = spec.Data.Sum(item => (long)item.Values.Count + item.Weights.Count) * sizeof(double);
            Grow(entry, BytesPerModel + (BytesPerItem * (spec.Atoms.Count + spec.Pieces.Count)) + data);
            return entry;
        }
    }

    private void Grow(Entry entry, long bytes)
    {
        lock (entries)
        {
            if (entry.IsForgotten)
            {
                return;
            }

            entry.Bytes += bytes;
            size += bytes;
            while (size > capacity && byUse.Count > 1)
            {
                Entry oldest = byUse.First!.Value;
                byUse.RemoveFirst();
                entries.Remove(oldest.Spec);
                oldest.IsForgotten = true;
                size -= oldest.Bytes;
            }
        }
    }

    private sealed class Entry(ModelSpec spec)
    {
        public ModelSpec Spec { get; } = spec;

        public CompiledModel? Model { get; set; }

        public long Bytes { get; set; }

        public bool IsForgotten { get; set; }
    }
}
