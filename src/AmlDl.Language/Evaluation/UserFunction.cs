using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>A <c>def</c> or a <c>lambda</c>, with its default values and the frame that it was made in.</summary>
internal sealed class UserFunction(Routine routine, object?[] defaults, Frame home, Budget budget, Whereabouts now)
    : Function(routine.Signature)
{
    public override object Call(object[] positional, Dict? named = null)
    {
        named ??= Signature.NamedRest >= 0 ? new Dict(budget) : null;
        var slots = Signature.Bind(positional, named, routine.SlotCount);
        for (var i = 0; i < defaults.Length; i++)
        {
            slots[i] ??= defaults[i];
        }

        var (position, outermost) = (now.Position, now.OutermostCall);
        budget.Enter("calls");
        budget.Scan(slots.Length);
        now.OutermostCall = outermost < 0 ? position : outermost;
        var frame = new Frame(slots, home);
        routine.Body(frame);
        (now.Position, now.OutermostCall) = (position, outermost);
        budget.Leave();
        return frame.Result;
    }
}

/// <summary>The compiled part of a function. Its parameters take the first slots.</summary>
internal sealed record Routine(Signature Signature, int SlotCount, Step Body);
