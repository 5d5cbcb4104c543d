namespace AmlDl.Core.Text;

/// <summary>Finds the known name that a mistyped one was probably meant to be.</summary>
internal static class Spelling
{
    // Suggestions are a courtesy: they must not make an error slow in a huge or hostile program.
    private const int MostCandidates = 200_000;
    private const int LongestName = 100;

    /// <summary>The text "; did you mean 'x'?", or nothing when no known name is near.</summary>
    public static string Suggestion(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $"; did you mean '{nearest}'?" : "";

    /// <summary>The first of the nearest names, ignoring case, if few enough edits lead to it.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        var wanted = name.ToUpperInvariant();
        var bound = Math.Min(name.Length, Math.Max(2, (name.Length / 3) + 2));
        string? nearest = null;
        foreach (var candidate in known.Take(MostCandidates))
        {
            if (Math.Abs(candidate.Length - name.Length) >= bound)
            {
                continue;
            }

            var distance = Distance(wanted, candidate.ToUpperInvariant());
            if (distance < bound)
            {
                bound = distance;
                nearest = candidate;
            }
        }

        return nearest;
    }

    /// <summary>
    /// Insertions, deletions, substitutions and swaps of neighbours that turn one text into the other.
    /// </summary>
    private static int Distance(string from, string to)
    {
        Span<int> older = stackalloc int[to.Length + 1];
        Span<int> previous = stackalloc int[to.Length + 1];
        Span<int> current = stackalloc int[to.Length + 1];
        for (var j = 0; j <= to.Length; j++)
        {
            current[j] = j;
        }

        for (var i = 1; i <= from.Length; i++)
        {
            previous.CopyTo(older);
            current.CopyTo(previous);
            current[0] = i;
            for (var j = 1; j <= to.Length; j++)
            {
                var substituted = previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                current[j] = Math.Min(substituted, Math.Min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }
        }

        return current[to.Length];
    }
}
