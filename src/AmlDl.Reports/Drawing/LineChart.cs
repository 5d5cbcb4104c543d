using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Drawing;

/// <summary>A line through points, on an axis with round ticks.</summary>
/// <param name="Title">What the values are.</param>
/// <param name="Points">At least one, in rising order of round, with finite values.</param>
/// <param name="Format">The text of a value.</param>
internal sealed record LineChart(
    string Title, IReadOnlyList<(int Round, double Value)> Points, Func<double, string> Format)
{
    private const double Width = 480;
    private const double Height = 230;
    private const double Left = 62;
    private const double Right = Width - 16;
    private const double Top = 14;
    private const double Bottom = Height - 40;
    private const int MostDots = 64;

    /// <summary>The least gap between ticks that <see cref="Format"/> tells apart.</summary>
    private const double FinestStep = 0.001;

    /// <summary>Multiples of 1, 2 or 5 times a power of ten: about five, which enclose both bounds.</summary>
    public static double[] Ticks(double low, double high, double finest)
    {
        var rough = Math.Max((high - low) / 4, finest);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * (rough / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        var last = Math.Ceiling(high / step);
        var first = Math.Min(Math.Floor(low / step), last - 1);
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step)];
    }

    /// <summary>Draws it, with a ring on <paramref name="markedRound"/>.</summary>
    public Markup Draw(int markedRound)
    {
        var ticks = Ticks(Points.Min(point => point.Value), Points.Max(point => point.Value), FinestStep);
        var (first, last) = (Points[0].Round, Points[^1].Round);
        double X(double round) => Left + ((Right - Left) * (last > first ? (round - first) / (last - first) : 0.5));
        double Y(double value) => Bottom - ((Bottom - Top) * (value - ticks[0]) / (ticks[^1] - ticks[0]));

        var grid = Markup.Each(ticks, tick => $"""
            <path class="grid" d="M{Left},{Y(tick)}H{Right}"/>
            <text class="end" x="{Left - 8}" y="{Y(tick) + 4}">{Format(tick)}</text>
            """);
        var rounds = Markup.Each(
            Ticks(first, last, finest: 1).Where(round => round > first && round <= last).Prepend(first),
            round => $"""<text x="{X(round)}" y="{Bottom + 18}">{round}</text>""");
        var dotted = Points.Where(point => Points.Count <= MostDots || point.Round == markedRound);
        var dots = Markup.Each(dotted, point => $"""
            <circle class="{(point.Round == markedRound ? "marked" : "")}" cx="{X(point.Round)}" cy="{Y(point.Value)}"
            r="{(point.Round == markedRound ? 5 : 2.5)}">
            <title>round {point.Round}: {Format(point.Value)}</title></circle>
            """);
        return $"""
            <figure class="card"><figcaption>{Title}</figcaption>
            <svg class="chart" viewBox="0 0 {Width} {Height}" role="img"
            aria-label="{Title}, from {Format(Points[0].Value)} to {Format(Points[^1].Value)}">
            {grid}{rounds}<text x="{(Left + Right) / 2}" y="{Height - 4}">round</text>
            <polyline points="{Markup.Each(Points, point => $"{X(point.Round)},{Y(point.Value)} ")}"/>{dots}
            </svg></figure>
            """;
    }
}
