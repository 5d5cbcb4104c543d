using AmlDl.Core.Files;

namespace AmlDl.Core.Text;

/// <summary>The decoded text of a program, with every line ending in a line feed alone.</summary>
internal sealed class SourceText
{
    private int[]? lineStarts;

    // One long line may make a million duples, each of which is asked for its place.
    private SourceLocation? latest;

    public SourceText(string name, string text)
    {
        Name = name;

        // A mark may survive in text that was pasted or joined, and old Windows editors end a file with Ctrl-Z.
        var body = text.TrimStart('\uFEFF').TrimEnd('\x1A');
        Text = body.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>The file's name as messages show it.</summary>
    public string Name { get; }

    public string Text { get; }

    public static SourceText Load(string path, Limits limits) => Load(new InputFile(path), limits);

    /// <exception cref="InputException">The file cannot be read or is not text.</exception>
    /// <exception cref="LimitException">The file is too large.</exception>
    public static SourceText Load(InputFile file, Limits limits) =>
        new(file.Name, TextDecoding.Decode(file.ReadAllBytes(limits), file.Name));

    /// <summary>The line and column of the character at <paramref name="offset"/> in <see cref="Text"/>.</summary>
    public SourceLocation Locate(int offset)
    {
        offset = Math.Clamp(offset, 0, Text.Length);
        var starts = LineStarts();
        var found = Array.BinarySearch(starts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return Locate(line + 1, offset - starts[line] + 1);
    }

    /// <summary>The place at a line and column, both from 1, with the line's text.</summary>
    public SourceLocation Locate(int line, int column)
    {
        var starts = LineStarts();
        if (line < 1 || line > starts.Length)
        {
            return new SourceLocation(Name, line, column);
        }

        var end = line < starts.Length ? starts[line] - 1 : Text.Length;
        var lineText = latest is { } known && known.Line == line ? known.LineText : Text[starts[line - 1]..end];
        return latest = new SourceLocation(Name, line, column, lineText);
    }

    private int[] LineStarts()
    {
        if (lineStarts is null)
        {
            var starts = new int[Text.AsSpan().Count('\n') + 1];
            for (var line = 1; line < starts.Length; line++)
            {
                starts[line] = Text.IndexOf('\n', starts[line - 1]) + 1;
            }

            lineStarts = starts;
        }

        return lineStarts;
    }
}
