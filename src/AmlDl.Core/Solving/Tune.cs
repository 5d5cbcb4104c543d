namespace AmlDl.Core.Solving;

internal static class Tune
{
    public static double Of(string name, double value) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}

internal static class Tune2
{
    public static readonly double A = Tune.Of("BA", 1), B = Tune.Of("BB", 1), Lo = Tune.Of("LO", 0.01), Hi = Tune.Of("HI", 100);
}
