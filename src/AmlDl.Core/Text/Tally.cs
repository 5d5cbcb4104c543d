namespace AmlDl.Core.Text;

/// <summary>Counts the times that something happened and keeps the first case, to make one warning of them.</summary>
internal sealed class Tally
{
    public long Count { get; private set; }

    public int FirstLine { get; private set; }

    public string Example { get; private set; } = "";

    public void Add(int line, int times = 1, string example = "")
    {
        if (Count == 0)
        {
            FirstLine = line;
            Example = example.Length <= 60 ? example : example[..57] + "...";
        }

        Count += times;
    }

    /// <summary>Adds the cases of another tally, which come after those so far.</summary>
    public void Add(Tally later)
    {
        Add(later.FirstLine, 0, later.Example);
        Count += later.Count;
    }

    /// <summary>The warning, placed at the first line; or none if nothing was counted.</summary>
    public IEnumerable<Diagnostic> Warn(string file, Func<long, string> message) =>
        Count == 0 ? [] : [Diagnostic.Warning(message(Count), new SourceLocation(file, FirstLine))];
}
