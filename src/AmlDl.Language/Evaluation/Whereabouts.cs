using AmlDl.Core.Text;
using AmlDl.Language.Commands;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>
/// Where a running program is: its place in the text, its open calls, and the values of its loops and iterators. An
/// exception leaves all of it standing, so that the error can be placed once, at the top.
/// </summary>
internal sealed class Whereabouts
{
    /// <summary>The place in <see cref="SourceFiles"/> of what is being done.</summary>
    public long Position { get; set; }

    /// <summary>The place of the outermost open call of one of the program's own functions, or -1.</summary>
    public long OutermostCall { get; set; } = -1;

    /// <summary>The variables of the open loops, outermost first.</summary>
    public List<string> LoopNames { get; } = [];

    public List<object> LoopValues { get; } = [];

    /// <summary>The family being run through, if any.</summary>
    public FamilyWalk? Walk { get; set; }

    public void Bind(string name, object value)
    {
        LoopNames.Add(name);
        LoopValues.Add(value);
    }

    /// <summary>Drops all but the first <paramref name="count"/> loop variables.</summary>
    public void Unbind(int count)
    {
        for (var last = LoopNames.Count - 1; last >= count; last--)
        {
            LoopNames.RemoveAt(last);
            LoopValues.RemoveAt(last);
        }
    }

    /// <summary>The loop and iterator values, as in <c>k = 2, i = 0</c>; or nothing.</summary>
    public string Values() => string.Join(", ", Bindings());

    /// <summary>What to add to a message, such as " (with k = 2; called from line 9)"; or nothing.</summary>
    public string Circumstances(SourceFiles files)
    {
        const int MostValues = 8;
        var values = Bindings();
        var notes = new List<string>();
        if (values.Count > 0)
        {
            notes.Add("with " + Phrase.List(values, values.Count, MostValues));
        }

        if (OutermostCall >= 0)
        {
            var call = files.Locate(OutermostCall);
            var file = call.File == files.Locate(Position).File ? "line " : call.File + ":";
            notes.Add($"called from {file}{call.Line}");
        }

        return notes.Count == 0 ? "" : $" ({string.Join("; ", notes)})";
    }

    private List<string> Bindings() =>
        [.. LoopNames.Select((name, i) => $"{name} = {Printer.Brief(LoopValues[i])}"), .. Walk?.Describe() ?? []];
}
