namespace AmlDl.Core.Solving;

internal static class Tune
{
    public static double Of(string name, double value) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
