using AmlDl.Reports.Pages;

namespace AmlDl.Reports.Drawing;

/// <summary>An axis of a chart.</summary>
/// <param name="Name">What its values are.</param>
/// <param name="Format">The text of a value.</param>
/// <param name="FinestStep">The least gap between ticks that the format tells apart.</param>
internal sealed record Axis(string Name, Func<double, string> Format, double FinestStep);

/// <summary>A line of a chart: at least one point, in rising order of x, with finite values.</summary>
internal sealed record Line(string Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>Up to <see cref="MostLines"/> lines through points, on axes with round ticks.</summary>
internal sealed record LineChart(Axis Across, Axis Up, params IReadOnlyList<Line> Lines)
{
    public const int MostLines = 4;

    private const double Width = 480;
    private const double Height = 230;
    private const double Left = 70;
    private const double Right = Width - 34;
    private const double Top = 14;
    private const double Bottom = Height - 40;
    private const int MostDots = 64;

    public string Title { get; init; } = Up.Name;

    /// <summary>The x of a point to put a ring on.</summary>
    public double? Marked { get; init; }

    /// <summary>Whether both axes have one scale, with a dashed line where they agree.</summary>
    public bool HasDiagonal { get; init; }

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

    public Markup Draw()
    {
        var points = Lines.SelectMany(line => line.Points).ToList();
        var shown = HasDiagonal ? [.. points, .. points.Select(point => (X: point.Y, Y: point.X))] : points;
        var across = Ticks(shown.Min(point => point.X), shown.Max(point => point.X), Across.FinestStep);
        var up = Ticks(shown.Min(point => point.Y), shown.Max(point => point.Y), Up.FinestStep);
        double X(double value) => Left + ((Right - Left) * (value - across[0]) / (across[^1] - across[0]));
        double Y(double value) => Bottom - ((Bottom - Top) * (value - up[0]) / (up[^1] - up[0]));

        var grid = Markup.Each(up, tick => $"""
            <path class="grid" d="M{Left},{Y(tick)}H{Right}"/>
            <text class="end" x="{Left - 8}" y="{Y(tick) + 4}">{Up.Format(tick)}</text>
            """);
        var marks = Markup.Each(across, tick =>
            $"""<text x="{X(tick)}" y="{Bottom + 18}">{Across.Format(tick)}</text>""");
        Markup Dot((double X, double Y) point) => $"""
            <circle class="{(point.X == Marked ? "marked" : "")}" cx="{X(point.X)}" cy="{Y(point.Y)}"
            r="{(point.X == Marked ? 5 : 2.5)}">
            <title>{Across.Name} {Across.Format(point.X)}: {Up.Format(point.Y)}</title></circle>
            """;
        var lines = Markup.Each(Lines.Index(), line => $"""
            <g class="line-{line.Index}">
            <polyline points="{Markup.Each(line.Item.Points, point => $"{X(point.X)},{Y(point.Y)} ")}"/>
            {Markup.Each(line.Item.Points.Where(point => points.Count <= MostDots || point.X == Marked), Dot)}</g>
            """);
        return $"""
            <figure class="card"><figcaption><bdi>{Parts.Cut(Title)}</bdi>{Legend()}</figcaption>
            <svg class="chart" viewBox="0 0 {Width} {Height}" role="img"
            aria-label="{Parts.Cut(Title)}, from {Up.Format(points[0].Y)} to {Up.Format(Lines[0].Points[^1].Y)}">
            {grid}{marks}<text x="{(Left + Right) / 2}" y="{Height - 4}">{Across.Name}</text>
            {Markup.If(HasDiagonal, $"""<path class="diagonal" d="M{Left},{Bottom}L{Right},{Top}"/>""")}{lines}
            </svg></figure>
            """;
    }

    private Markup Legend() => Markup.Each(Lines.Index().Where(_ => Lines.Count > 1), line =>
        $""" <span class="key line-{line.Index}"><bdi>{Parts.Cut(line.Item.Name, 24)}</bdi></span>""");
}
