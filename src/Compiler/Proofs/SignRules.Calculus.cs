using Variates.Compiler.Formulas;
using Variates.Compiler.Numerics;

namespace Variates.Compiler.Proofs;

// The rules that use derivatives. They settle a zero of any order at an end of the box, where bounds alone never do.
internal sealed partial class SignRules
{
    private const int LargestDifferentiated = 4000;

    private Signs FromDerivatives(Expr sum, List<Product> terms, int depth)
    {
        int[] slots = [.. box.SlotsOf(sum).Where(slot => !box[slot].IsPoint)];
        if (sum.Size > LargestDifferentiated)
        {
            return Signs.Any;
        }

        Signs signs = Signs.Any;
        int[] continuous = Array.FindAll(slots, slot => IsContinuous(sum, slot));
        if (continuous.Length == slots.Length && Array.TrueForAll(slots, slot => box[slot].Bounds.IsBounded))
        {
            signs = FromMeanValue(sum, terms, slots);
        }

        foreach (int slot in continuous)
        {
            signs = Narrow(signs, () => FromMonotonicity(sum, slot, depth));
            signs = Narrow(signs, () => FromQuotient(terms, slot, depth));
        }

        return signs;
    }

    /// <summary>
    /// P * T + Q has the sign of P times T + Q / P. The derivative of that no longer holds T, if T is a function such as acos, log
    /// or normcdf.
    /// </summary>
    private Signs FromQuotient(List<Product> terms, int slot, int depth)
    {
        bool IsIntegral(Factor factor) =>
            factor.Base is Call { Function: { Direction: not 0, Centre: not null } or { Direction: not 0, Domain: not null } }
            && factor.Base.Uses(slot)
            && factor.Exponent == 1;
        if (terms.FindAll(term => Array.Exists(term.Factors, IsIntegral)) is not [var holder])
        {
            return Signs.Any;
        }

        Product divisor = holder.Where(factor => !IsIntegral(factor));
        Expr rest = Algebra.Sum([.. terms.Where(term => term != holder).Select(term => term.ToExpr())]);
        Expr quotient = (holder / divisor).ToExpr() + (rest / divisor.ToExpr());
        workspace.SpendOn(quotient);
        if (!Array.Exists(divisor.Factors, factor => factor.Base.Uses(slot)))
        {
            return Signs.Any;
        }

        Signs signs = OfProduct(divisor, 0);
        return !signs.IsMixed() && IsContinuous(quotient, slot) ? signs.Times(FromMonotonicity(quotient, slot, depth)) : Signs.Any;
    }

    /// <summary>F(u) - F(v) has the sign of u - v if F increases between them. Differences of a CDF are of this form.</summary>
    private Signs OfDifference(List<Product> terms, int depth)
    {
        if (terms is not [var first, var second] || !Rounding.AreClose(first.Coefficient, -second.Coefficient)
            || first.WithCoefficient(1).ToExpr() is not Call a || second.WithCoefficient(1).ToExpr().As(a.Function) is not { } b
            || Enumerable.Range(0, a.Function.Arity).Where(i => a[i] != b[i]).ToArray() is not [int differing])
        {
            return Signs.Any;
        }

        if (a.Function == Functions.Cos)
        {
            Expr HalfSine(Expr angle) => Functions.Sin.Of(workspace.Factoring.Factor(0.5 * angle).ToExpr());
            return Of(first.Coefficient * HalfSine(b[0] + a[0]) * HalfSine(b[0] - a[0]), depth);
        }

        Interval between = enclosure.Of(a[differing]).Hull(enclosure.Of(b[differing]));
        Box widerBox = box.Append(new Stretch(between.Low, between.High));
        var wider = new SignRules(widerBox, workspace, workLimit, strict) { nesting = nesting };
        Expr outer = a.Function.Of([.. a.Arguments.Select((argument, i) => i == differing ? new Variable(box.Count) : argument)]);
        bool isContinuous = !between.IsEmpty && wider.IsContinuous(outer, box.Count);
        Signs slope = isContinuous ? wider.Of(workspace.Derivative(outer, box.Count), 0) : Signs.Any;
        return slope.IsMixed() ? Signs.Any : slope.Times(Of(first.Coefficient * (a[differing] - b[differing]), depth));
    }

    /// <summary>
    /// Bounds the formula again, with each monotone argument of a function taken at its ends. Then x / (1 + x) is below 1 on any box.
    /// </summary>
    private Signs FromArguments(Expr formula)
    {
        if (formula.Size > LargestDifferentiated)
        {
            return Signs.Any;
        }

        Enclosure? tighter = null;
        IEnumerable<Call> unary = formula.Nodes().OfType<Call>().Where(call => call.Function.Arity == 1);
        foreach (Expr argument in unary.Where(call => call.Function != Functions.Negate).Select(call => call[0]))
        {
            if (box.SlotsOf(argument).ToArray() is [int slot] && Algebra.Occurrences(argument, slot) > 1
                && IsContinuous(argument, slot) && !Of(workspace.Derivative(argument, slot), 0).IsMixed())
            {
                Interval AtEnd(Wide end, Wide nextToZero)
                {
                    end = end.IsZero ? nextToZero : end.IsFinite ? end : end.Sign * Stretch.Far;
                    var atEnd = new Enclosure(box.With(slot, new Stretch(end, end)).Bounds, Leeway.Forgiving, workspace);
                    return atEnd.Of(argument) is { IsEmpty: false } value ? value : Interval.Entire;
                }

                tighter ??= new Enclosure(box.Bounds, Leeway.Forgiving, workspace);
                tighter.Assume(argument, AtEnd(box[slot].Low, Stretch.Near).Hull(AtEnd(box[slot].High, -Stretch.Near)));
            }
        }

        return tighter is null ? Signs.Any : SignArithmetic.Of(tighter.Of(formula));
    }

    /// <summary>The mean value theorem, whose bounds tighten with the square of the width.</summary>
    private Signs FromMeanValue(Expr sum, List<Product> terms, int[] slots)
    {
        Interval[] middle = box.Bounds;
        Interval change = Wide.Zero;
        foreach (int slot in slots)
        {
            middle[slot] = (box[slot].Low + box[slot].High) * 0.5;
            change += enclosure.Of(workspace.Derivative(sum, slot)) * (box[slot].Bounds - middle[slot]);
        }

        if (!change.IsBounded)
        {
            return Signs.Any;
        }

        var atMiddle = new Enclosure(middle, Leeway.Forgiving, workspace);
        Interval bounds = atMiddle.Of(sum) + change;
        Wide slack = Algebra.IsSum(sum) && terms.Count > 1 ? atMiddle.Of(((Call)sum)[0]).Magnitude * Enclosure.Tolerance : Wide.Zero;
        return !bounds.IsBounded || !slack.IsFinite ? Signs.Any
            : !bounds.HasZero ? SignArithmetic.Of(bounds)
            : -bounds.Low <= slack ? (bounds.High <= slack ? Signs.Zero : Signs.NotNegative)
            : bounds.High <= slack ? Signs.NotPositive : Signs.Any;
    }

    /// <summary>A formula that is monotone in a slot lies between its values on the two faces.</summary>
    private Signs FromMonotonicity(Expr sum, int slot, int depth)
    {
        Signs slope = Of(workspace.Derivative(sum, slot), depth - 1);
        if (slope.IsMixed())
        {
            return Signs.Any;
        }

        // If the first face is 0 but for rounding, the other may be too, and then so is all between.
        Signs lower = OnFace(sum, slot, upper: false, depth);
        Signs signs = lower.Plus(box[slot].LowOpen ? slope : slope | Signs.Zero);
        if (lower == signs && !lower.May(Signs.Zero))
        {
            return signs;
        }

        Signs backward = box[slot].HighOpen ? slope.Negated() : slope.Negated() | Signs.Zero;
        return Both(signs, OnFace(sum, slot, upper: true, depth).Plus(backward));
    }

    private Signs OnFace(Expr sum, int slot, bool upper, int depth)
    {
        Stretch side = box[slot];
        Wide end = upper ? Wide.Min(side.High, Wide.Max(Stretch.Far, side.Low)) : Wide.Max(side.Low, Wide.Min(-Stretch.Far, side.High));
        return At(sum, slot, end, depth) ?? (end.IsZero ? At(sum, slot, upper ? -Stretch.Near : Stretch.Near, depth) : null) ?? Signs.Any;
    }

    /// <summary>The signs with one slot fixed, or null if the formula is singular there.</summary>
    private Signs? At(Expr sum, int slot, Wide value, int depth)
    {
        if (box.SlotsOf(sum).All(other => other == slot))
        {
            var point = new Enclosure(box.With(slot, new Stretch(value, value)).Bounds, Leeway.Forgiving, workspace);
            Interval bounds = point.Of(sum);
            bool underflowed = bounds.IsBounded && !bounds.Magnitude.IsZero && bounds.Magnitude.Exponent < Interval.Tiny.Exponent / 2;
            return !point.IsRegular && value.IsZero ? null : underflowed ? Signs.Zero : SignArithmetic.Of(bounds);
        }

        workspace.SpendOn(sum);
        Expr face = sum.Substitute(other => other == slot ? new Number(value) : null);
        return face.Nodes().Any(node => node is Number { Value.IsFinite: false }) ? null : Of(face, depth);
    }

    /// <summary>Whether the formula has no jump in the box, and no pole but on a face.</summary>
    private bool IsContinuous(Expr formula, int slot)
    {
        workspace.SpendOn(formula);
        bool HasNoBreak(Call call) =>
            call.Function.Breaks is not { } breaks || !call.Uses(slot) || Array.TrueForAll(breaks(call), place => IsClear(place, slot));
        return formula.Nodes().OfType<Call>().All(HasNoBreak);
    }

    private bool IsClear(Break place, int slot)
    {
        if (place.Kind == BreakKind.Kink || !place.Argument.Uses(slot))
        {
            return true;
        }

        Interval bounds = enclosure.Of(place.Argument);
        Wide first = place.Periodic ? Wide.Ceiling(bounds.Low) : 0;
        Wide last = place.Periodic ? Wide.Min(Wide.Floor(bounds.High), place.Greatest) : 0;
        if (first > last || (first == last && !bounds.Contains(first)))
        {
            return true;
        }

        // A monotone argument that only touches the level does so on a face.
        return place.Kind == BreakKind.Pole && first == last && (bounds.Low == first || bounds.High == first)
            && !SignArithmetic.Of(enclosure.Of(workspace.Derivative(place.Argument, slot))).IsMixed();
    }
}
