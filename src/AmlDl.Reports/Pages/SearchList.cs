using System.Text.Json;
using AmlDl.Core.Documents;
using AmlDl.Core.Embeddings;
using AmlDl.Core.Text;

namespace AmlDl.Reports.Pages;

/// <summary>
/// A list of duples or atoms that the browser searches. It travels as JSON, and only one screenful becomes elements.
/// </summary>
internal sealed class SearchList(ConstantTable constants)
{
    public const int UsualLength = 50_000;

    /// <summary>The constants that are kept of one term or atom.</summary>
    public const int LongestSet = 1000;

    private const int MembersPerItem = 20;

    private readonly Dictionary<int, int> positions = [];
    private readonly List<int> named = [];

    /// <summary>Chooses <paramref name="most"/> items, or fewer if long ones would slow the page.</summary>
    public static int[] Choose(int most, Func<int, int[]> choose, Func<int, int> membersOf)
    {
        var room = (long)Math.Max(most, UsualLength) * MembersPerItem;
        var chosen = choose(most);
        while (chosen.Sum(item => (long)membersOf(item)) is var members && members > room)
        {
            chosen = choose((int)(chosen.Length * (room / (double)members)));
        }

        return chosen;
    }

    /// <summary>Up to <paramref name="most"/> evenly spread numbers below <paramref name="count"/>.</summary>
    public static IEnumerable<int> Spread(int count, int most) =>
        Enumerable.Range(0, Math.Min(count, most)).Select(i => (int)((long)i * count / Math.Min(count, most)));

    public static int Kept(ReadOnlySpan<int> set) => Math.Min(set.Length, LongestSet);

    public static Markup NoteLongSets(Page page, int count, string thing) => count == 0
        ? Markup.Empty
        : page.LeaveOut(
            $"Only the first {Phrase.Number(LongestSet)} constants can be seen and searched in "
            + $"{Phrase.Count(count, thing)}.");

    /// <summary>The controls and the empty table, which pager.js fills.</summary>
    public static Markup Frame(string things, Markup filters, string[] headings) => $"""
        <form id="filters" role="search" aria-label="{things}">
        <label class="wide">Constants <input type="search" name="words" aria-keyshortcuts="/" autocomplete="off"
        spellcheck="false" placeholder='part of a name, or "whole name"'></label>
        {filters}
        <button type="reset">Clear</button>
        </form>
        <noscript><p class="omission">The list of {things} needs JavaScript.</p></noscript>
        <div class="pager"><p id="status" role="status"></p>
        <button type="button" id="previous">Previous</button> <button type="button" id="next">Next</button></div>
        <div id="list">{Parts.Table($"List of {things}", headings, Markup.Empty)}</div>
        """;

    /// <summary>Writes a set's size, and then the position in <c>names</c> of each constant that is kept.</summary>
    public void WriteSet(Utf8JsonWriter json, ReadOnlySpan<int> set)
    {
        json.WriteStartArray();
        json.WriteNumberValue(set.Length);
        foreach (var constant in set[..Kept(set)])
        {
            if (positions.TryAdd(constant, named.Count))
            {
                named.Add(constant);
            }

            json.WriteNumberValue(positions[constant]);
        }

        json.WriteEndArray();
        json.FlushIfFull();
    }

    /// <summary>Writes the field <c>names</c>, after the last set.</summary>
    public void WriteNames(Utf8JsonWriter json) =>
        json.WriteStrings("names", named.Select(constant => Phrase.Printable(Parts.Cut(constants[constant]))));
}
