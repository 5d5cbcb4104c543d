using System.Globalization;
namespace AmlDl.Learning;
internal static class Knobs
{
    public static Dictionary<string, double> Values { get; } = [];
    public static double Get(string name, double usual) => Values.GetValueOrDefault(name, usual);
    public static int Int(string name, int usual) => (int)Values.GetValueOrDefault(name, usual);
    public static string Show(double x) => x.ToString(CultureInfo.InvariantCulture);
}
