using AmlDl.Core.Text;
using AmlDl.LangX.Reduction;
using AmlDl.LangX.Rules;

namespace AmlDl.LangX.Running;

/// <summary>
/// Writes a line for each step: its place, its rule, and the string around it afterwards, with priorities.
/// </summary>
internal sealed class Tracer(ScriptReducer run, SourceText source, TextWriter output)
{
    private const int TermsShown = 6;

    public void Write(Step step)
    {
        var parts = new List<string>();
        var passed = run.Passed;
        if (passed.Length > TermsShown)
        {
            parts.Add("...");
        }

        foreach (var term in passed[Math.Max(0, passed.Length - TermsShown)..])
        {
            Add(parts, term);
        }

        for (var i = run.Ahead.Length - 1; i >= 0; i--)
        {
            Add(parts, run.Ahead[i]);
        }

        parts.AddRange(run.Unread.Take(TermsShown).Select(t => $"{t.Symbol.Text}_{Priority.Show(t.Symbol.Priority)}"));
        if (run.Unread.Count > TermsShown)
        {
            parts.Add("...");
        }

        // An opener may be many lines above the statement that it takes.
        var place = Place(BlockRules.IsOpener(step.Left) ? step.RightPosition : step.LeftPosition);
        output.WriteLine(Phrase.Printable($"{place,-7} {step,-38} {string.Join(' ', parts)}".TrimEnd()));
    }

    private static void Add(List<string> parts, in ScriptTerm term)
    {
        if (term.Kind != Kinds.Script)
        {
            var text = TermText.Of(term);
            var plain = term.Kind == Kinds.Value || text.All(char.IsLetter) || text.Length == 1;
            parts.Add($"{(plain ? text : $"<{text}>")}_{Priority.Show(term.Priority)}");
        }
    }

    private string Place(int position) =>
        position != CallStack.InPrelude && source.Locate(position) is var place
            ? $"{place.Line}:{place.Column}"
            : "prelude";
}
