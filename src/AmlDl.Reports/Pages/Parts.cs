namespace AmlDl.Reports.Pages;

/// <summary>The small pieces that every kind of page is made of.</summary>
internal static class Parts
{
    /// <summary>The characters that are shown of a name or of a line of source.</summary>
    public const int LongestText = 200;

    /// <summary>The text, ending in an ellipsis if it is too long.</summary>
    public static string Cut(string text, int longest = LongestText) => text.Length <= longest
        ? text
        : text[..(longest - (char.IsHighSurrogate(text[longest - 2]) ? 2 : 1))] + "…";

    public static Markup Name(string name) => $"""<code class="name">{Cut(name)}</code>""";

    public static Markup Names(IEnumerable<string> names) => Markup.Each(names, name => $"{Name(name)} ");

    /// <summary>A place as <c>file:line</c>. Folders are left off, since pages get passed on.</summary>
    public static string Place(SourceLocation? place) =>
        place is null ? "" : new SourceLocation(Path.GetFileName(place.File), place.Line).ToString();

    public static string LineText(SourceLocation place) =>
        Cut((place.LineText ?? "").Trim()).Replace('\t', ' ');

    /// <summary>A line of source under its place and the loop values at the time.</summary>
    public static Markup Source(SourceLocation place, string values) => $"""
        <div class="source"><span class="place">{Place(place)} <span>{Cut(values)}</span></span>
        <code>{LineText(place)}</code></div>
        """;

    /// <summary>A bar whose length is <paramref name="share"/> of its cell. The number stands beside it.</summary>
    public static Markup Bar(double share) => $"""
        <svg class="bar" aria-hidden="true"><rect width="{100 * share:0.##}%" height="100%" rx="2"/></svg>
        """;

    /// <summary>A bar from the middle of its cell: to the right edge for 1, and to the left edge for -1.</summary>
    public static Markup SignedBar(double share) => $"""
        <svg class="bar" aria-hidden="true"><rect class="{(share < 0 ? "lowers" : "")}"
        x="{50 + (50 * Math.Min(0, share)):0.##}%" width="{50 * Math.Abs(share):0.##}%" height="100%"/>
        <rect class="zero" x="50%" width="1" height="100%"/></svg>
        """;

    /// <summary>A box that scrolls sideways if it must, also from the keyboard.</summary>
    public static Markup Scrolling(string label, Markup content) =>
        $"""<div class="scroll" role="group" aria-label="{label}" tabindex="0">{content}</div>""";

    /// <summary>A table. A heading that starts with <c>#</c> stands over numbers.</summary>
    public static Markup Table(string label, IEnumerable<string> headings, Markup rows)
    {
        var head = Markup.Each(headings, heading => heading is ['#', .. var name]
            ? $"""<th scope="col" class="number">{name}</th>"""
            : (Markup)$"""<th scope="col">{heading}</th>""");
        return Scrolling(label, $"<table><thead><tr>{head}</tr></thead>\n<tbody>{rows}</tbody></table>");
    }

    public static Markup PlaceCell(SourceLocation? place) => $"""<td class="place">{Place(place)}</td>""";

    public static Markup NumberCell(long count) => $"""<td class="number">{count:N0}</td>""";

    public static Markup NumberCell(string text) => $"""<td class="number">{text}</td>""";
}
