namespace AmlDl.Learning.Training;
internal static class Knob
{
    public static double Of(string name, double usual) => Environment.GetEnvironmentVariable("K_" + name) is { } t ? double.Parse(t, System.Globalization.CultureInfo.InvariantCulture) : usual;
}
