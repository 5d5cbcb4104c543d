using System.Text.Json;
using AmlDl.Core.Text;

namespace AmlDl.Reports.Pages;

internal enum Tone
{
    Plain,
    Good,
    Bad,
}

/// <summary>A figure at the top of a page.</summary>
internal sealed record Fact(string Label, string Value)
{
    public Fact(string label, long count)
        : this(label, Phrase.Number(count))
    {
    }
}

/// <summary>A part of a page, with its place in the page's contents.</summary>
internal sealed record Section(string Id, string Title, Markup Body);

/// <summary>What a report holds. <see cref="PageWriter"/> makes the file of it.</summary>
/// <param name="file">The name of the file that it is about.</param>
/// <param name="kind">What that file holds, such as "embedding".</param>
internal sealed class Page(string file, string kind)
{
    private readonly List<string> leftOut = [];

    public string File => file;

    public string Kind => kind;

    /// <summary>The outcome in a few words.</summary>
    public required string Verdict { get; init; }

    public Tone Tone { get; init; }

    public required IReadOnlyList<Fact> Facts { get; init; }

    public List<Section> Sections { get; } = [];

    /// <summary>A sentence for each thing that the page does not show in full.</summary>
    public IReadOnlyList<string> LeftOut => leftOut;

    /// <summary>The page's list to search, if it has one: the script that shows it, and that script's data.</summary>
    public (string Script, Action<Utf8JsonWriter> WriteFields)? Listing { get; set; }

    public void Add(string id, string title, Markup body) => Sections.Add(new Section(id, title, body));

    /// <summary>Records an omission, and gives the note to put where it happens.</summary>
    public Markup LeaveOut(string sentence)
    {
        if (!leftOut.Contains(sentence))
        {
            leftOut.Add(sentence);
        }

        return $"""<p class="omission">{sentence}</p>""";
    }

    /// <summary>Records that only some of <paramref name="count"/> things are shown, if that is so.</summary>
    public Markup LeaveOut(long shown, long count, string things, string which) => shown < count
        ? LeaveOut($"{Phrase.Number(shown)} of {Phrase.Number(count)} {things} are shown: {which}.")
        : Markup.Empty;
}
