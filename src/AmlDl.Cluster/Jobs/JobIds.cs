using System.Globalization;
using System.Security.Cryptography;

namespace AmlDl.Cluster.Jobs;

/// <summary>
/// A job's id is twelve hexadecimal digits, which its client draws, so that submitting twice makes one job.
/// </summary>
internal static class JobIds
{
    private const int Length = 12;

    public static string Draw() => RandomNumberGenerator.GetHexString(Length, lowercase: true);

    /// <exception cref="InputException">It is no id.</exception>
    public static string Checked(string job) => job.Length == Length && job.All(char.IsAsciiHexDigitLower)
        ? job
        : throw new InputException(
            $"found '{job}', wanted a job's id of {Length} digits and letters, as 'amldl jobs list' shows");

    public static int ShardOf(string job) =>
        int.Parse(job.AsSpan(0, 2), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
}
