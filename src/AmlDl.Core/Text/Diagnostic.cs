using System.Text;
using AmlDl.Core.Text;

namespace AmlDl;

/// <summary>An error or a warning about the user's input.</summary>
public sealed class Diagnostic
{
    private const int ExcerptWidth = 160;

    private Diagnostic(bool isError, string message, SourceLocation? location)
    {
        IsError = isError;
        Message = message;
        Location = location;
    }

    /// <summary>True for an error, false for a warning.</summary>
    public bool IsError { get; }

    /// <summary>What was found and what was wanted.</summary>
    public string Message { get; }

    /// <summary>Where it was found, if it has a place.</summary>
    public SourceLocation? Location { get; }

    /// <summary>Lines shown under the caret, such as the calls that led there.</summary>
    internal IReadOnlyList<string> Notes { get; private init; } = [];

    internal static Diagnostic Error(string message, SourceLocation? location = null) => new(true, message, location);

    internal static Diagnostic Warning(string message, SourceLocation? location = null) =>
        new(false, message, location);

    internal Diagnostic With(SourceLocation? location, IReadOnlyList<string> notes) =>
        new(IsError, Message, location) { Notes = notes };

    /// <summary>The text <c>file:line:column: error: message</c>, then the line with a caret.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        if (Location is not null)
        {
            text.Append(Phrase.Printable(Location.ToString())).Append(": ");
        }

        text.Append(IsError ? "error: " : "warning: ").Append(Phrase.Printable(Message));
        if (Location?.LineText is { } line)
        {
            AppendExcerpt(text, line, Location.Column);
        }

        foreach (var note in Notes)
        {
            text.Append("\n  ").Append(Phrase.Printable(note));
        }

        return text.ToString();
    }

    private static void AppendExcerpt(StringBuilder text, string line, int column)
    {
        // A generated file may be one line of megabytes, so only the stretch around the caret is shown.
        var caret = Math.Clamp(column - 1, 0, line.Length);
        var start = line.Length <= ExcerptWidth ? 0 : Math.Max(0, caret - (ExcerptWidth / 2));
        var end = Math.Min(line.Length, start + ExcerptWidth);
        var before = (start > 0 ? "..." : "") + Shown(line[start..caret]);
        var after = Shown(line[caret..end]) + (end < line.Length ? "..." : "");
        text.Append('\n').Append(before).Append(after);
        if (column > 0)
        {
            text.Append('\n').Append(' ', before.Length).Append('^');
        }
    }

    private static string Shown(string text) => Phrase.Printable(text.Replace("\t", "    ", StringComparison.Ordinal));
}
