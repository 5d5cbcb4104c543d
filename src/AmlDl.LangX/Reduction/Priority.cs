using System.Globalization;

namespace AmlDl.LangX.Reduction;

/// <summary>Priorities are integers, and the two ends of their range stand for the infinities.</summary>
internal static class Priority
{
    public const int Infinity = int.MaxValue;
    public const int MinusInfinity = int.MinValue;

    public static string Show(int priority) => priority switch
    {
        Infinity => "inf",
        MinusInfinity => "-inf",
        _ => priority.ToString(CultureInfo.InvariantCulture),
    };
}
