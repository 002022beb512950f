using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Variates.Compiler.Specs;

namespace Variates.Generator.Reading;

/// <summary>Follows a model's dependencies, and finds the faults that only symbols show: cycles and types out of reach.</summary>
internal sealed class GraphReader(INamedTypeSymbol subject, Compilation compilation, CancellationToken cancellation)
{
    /// <summary>Each class is read once in a compilation, however many models descend from it.</summary>
    private static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<INamedTypeSymbol, Node>> Nodes = new();

    private readonly HashSet<INamedTypeSymbol> seen = new(SymbolEqualityComparer.Default);
    private readonly List<Node> path = [];
    private readonly List<Node> order = [];
    private Finding? finding;

    public static ModelGraph Read(INamedTypeSymbol model, Compilation compilation, CancellationToken cancellation) =>
        new GraphReader(model, compilation, cancellation).Read();

    private ModelGraph Read()
    {
        Visit(subject, Site.Model);
        Declaration[] declarations = [.. order.Select(node => node.Declaration)];
        Declaration own = declarations[declarations.Length - 1];

        // No member can be declared with such a type, so none is generated.
        IEnumerable<ITypeSymbol> exposed = order[order.Count - 1].Dependencies.Prepend(subject).SelectMany(ModelAttributes.EnumsOf)
            .Concat(order.SelectMany(node => node.ParameterEnums));
        if (own.Shape.Obstacle is null && exposed.FirstOrDefault(type => !Visibility.CanExpose(subject, type)) is { } hidden)
        {
            string message =
                $"'{hidden.ToDisplayString()}' is less accessible than '{subject.Name}', whose members must mention it. "
                    + "Make it internal or public.";
            own = own with { Shape = own.Shape with { Headers = default, Obstacle = new(Fault.Declaration, Site.Model, message) } };
        }

        declarations[declarations.Length - 1] = own with { Finding = own.Finding ?? finding };
        return new(declarations);
    }

    /// <param name="type">The class to add, after those it depends on.</param>
    /// <param name="origin">The attribute of the subject that leads here.</param>
    private void Visit(INamedTypeSymbol type, Site origin)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!seen.Add(type))
        {
            if (SymbolEqualityComparer.Default.Equals(type, subject))
            {
                RefuseCycle(origin);
            }

            return;
        }

        if (path.Count > 1 && !compilation.IsSymbolAccessibleWithin(type, subject))
        {
            finding ??= new(
                Fault.Dependency,
                origin,
                $"This depends on '{type.ToDisplayString()}', which '{subject.Name}' must draw but cannot access. "
                    + "Make it more accessible.");
        }

        Node node = Nodes.GetValue(compilation, _ => new(SymbolEqualityComparer.Default)).GetOrAdd(type, ReadNode);
        ModelReference[] references = [.. node.Declaration.Parents, .. node.Declaration.Parts];
        path.Add(node);
        for (int index = 0; index < references.Length; index++)
        {
            Visit(node.Dependencies[index], path.Count == 1 ? references[index].Site : origin);
        }

        path.RemoveAt(path.Count - 1);
        order.Add(node);
    }

    private Node ReadNode(INamedTypeSymbol type)
    {
        (Declaration declaration, INamedTypeSymbol[] dependencies) = DeclarationReader.Read(type, compilation, cancellation);
        return new(declaration, dependencies, [.. ParameterTypes.EnumsOf(type)]);
    }

    /// <summary>A cycle is one fault, so only the class whose name sorts first reports it.</summary>
    private void RefuseCycle(Site origin)
    {
        TypeShape[] cycle = [.. path.Select(node => node.Declaration.Shape)];
        if (cycle.All(shape => string.CompareOrdinal(cycle[0].Key, shape.Key) <= 0))
        {
            string names = string.Join(" -> ", cycle.Append(cycle[0]).Select(shape => shape.Name));
            finding ??= new(
                Fault.Dependency,
                origin,
                $"The models depend on each other, so none can be drawn first: {names}. Remove one of the dependencies.");
        }
    }

    private sealed record Node(Declaration Declaration, INamedTypeSymbol[] Dependencies, ITypeSymbol[] ParameterEnums);
}
