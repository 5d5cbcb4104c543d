using System.Text.RegularExpressions;
using Npgsql;

namespace AmlDl.Cluster.Storage;

/// <summary>PostgreSQL's file of passwords. Npgsql reads it, and names neither it nor the line if it cannot.</summary>
internal static partial class PasswordFile
{
    /// <summary>What is wrong with the file, if that is why a connection failed. It quotes nothing from it.</summary>
    public static InputException? Blame(Exception failure, string connectionString)
    {
        var path = new NpgsqlConnectionStringBuilder(connectionString).Passfile
            ?? Environment.GetEnvironmentVariable("PGPASSFILE")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".pgpass");
        return failure.GetBaseException() switch
        {
            FormatException or OverflowException when FirstBadLine(path) is > 0 and var line => new InputException(
                "found a line that is no entry of a password file, wanted host:port:database:user:password",
                new SourceLocation(path, line, 1)),
            FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException =>
                new InputException($"cannot read a file that the store's settings name: {failure.Message}"),
            _ => null,
        };
    }

    private static int FirstBadLine(string path) =>
        1 + File.ReadLines(path).ToList().FindIndex(line => !EntryOrComment().IsMatch(line));

    [GeneratedRegex(@"^(\s*|#.*|(\\.|[^:\\])*:(\*|[0-9]{1,9})(:(\\.|[^:\\])*){3})$")]
    private static partial Regex EntryOrComment();
}
