using System.CommandLine;
using AmlDl.Cli.Frame;
using AmlDl.Cluster.Client;
using AmlDl.Cluster.Protocol;

namespace AmlDl.Cli.Cluster;

/// <summary>The commands on the jobs of a cluster.</summary>
internal sealed class JobsCommand : Command
{
    public JobsCommand()
        : base("jobs", "List a cluster's jobs, fetch a result, or cancel a job.")
    {
        Subcommands.Add(new ListCommand());
        Subcommands.Add(new ResultCommand());
        Subcommands.Add(new CancelCommand());
    }

    private abstract class Subcommand : CliCommand
    {
        private static readonly Option<string> Address =
            Flags.Value("--cluster", "HOST:PORT[,...]", "One node of the cluster, or several.");

        protected Subcommand(string name, string summary, string example, params Option[] options)
            : base(name, summary, example)
        {
            AddOptions([Address, .. options, Flags.Json, Flags.Quiet, .. SecurityFlags.Options]);
        }

        protected Argument<string> Id { get; } = new("JOB") { Description = "The job's id." };

        protected static ClusterClient Connect(Invocation invocation) => ClusterClient.Connect(
            invocation.Text(Address)?.Split(',') ?? throw new InputException("found no --cluster HOST:PORT"),
            SecurityFlags.Read(invocation, new ClusterSecurity()),
            invocation.Cancellation);
    }

    private sealed class ListCommand()
        : Subcommand("list", "List the latest jobs.", "amldl jobs list --cluster 127.0.0.1:2552", Most)
    {
        private const int DefaultMost = 50;
        private const int HighestMost = 1000;

        private static readonly Option<string> Most = Flags.Value("--last", "N", "List the last N jobs (default 50).");

        public override ExitCode Run(Invocation invocation)
        {
            var most = invocation.Count(Most, least: 1, most: HighestMost) ?? DefaultMost;
            using var client = Connect(invocation);
            JobTable.Write(invocation, client.List(most, invocation.Cancellation));
            return ExitCode.Yes;
        }
    }

    private sealed class CancelCommand : Subcommand
    {
        public CancelCommand()
            : base(
                "cancel",
                "Stop a job. It keeps the atoms that it has.",
                "amldl jobs cancel 3f9c01d27ab4 --cluster 127.0.0.1:2552")
        {
            Arguments.Add(Id);
        }

        public override ExitCode Run(Invocation invocation)
        {
            using var client = Connect(invocation);
            var job = client.Stop(invocation.Text(Id), invocation.Cancellation).Job;
            JobTable.Write(invocation, [client.Wait(job, progress: null, invocation.Cancellation)]);
            return ExitCode.Yes;
        }
    }

    private sealed class ResultCommand : Subcommand
    {
        private static readonly Option<string> Atoms = Flags.Value("--atoms", "N|all", "List that many atoms.");

        public ResultCommand()
            : base(
                "result",
                "Wait for a job, and print what its command would have.",
                "amldl jobs result 3f9c01d27ab4 --cluster 127.0.0.1:2552 -o model.amlm",
                Flags.Output,
                Atoms)
        {
            Arguments.Add(Id);
        }

        public override ExitCode Run(Invocation invocation)
        {
            var path = invocation.OutputPath;
            var cancellation = invocation.Cancellation;
            using var client = Connect(invocation);
            var job = invocation.Text(Id);
            var command = client.Status(job, cancellation).Accepted.Request.Title;
            if (command is "check" or "run" && (path is not null || invocation.Has(Atoms)))
            {
                throw new InputException(
                    $"-o and --atoms are for jobs of 'model' and 'learn', and {job} is one of '{command}'");
            }

            var status = invocation.WithProgress(progress => client.Wait(job, progress, cancellation));
            if (client.ResultOf(status, cancellation) is not { } result)
            {
                return JobDisplay.ShowCancelled(invocation, job);
            }

            var stored = Presentation.Parser.ParseFrom(ReadPart(PartNames.Presentation));
            var original = AsSubmitted(invocation, command, stored.Flags);
            try
            {
                return JobDisplay.ShowStored(original, command, stored, ReadPart, result);
            }
            finally
            {
                invocation.Answer = original.Answer;
            }

            byte[] ReadPart(string part) => client.Read(job, part, cancellation);
        }

        /// <summary>A run of the job's own command, with the flags that it had and those given now.</summary>
        private static Invocation AsSubmitted(Invocation invocation, string command, IEnumerable<string> storedFlags)
        {
            var flags = JobDisplay.FlagsOf(invocation, Flags.Output, Atoms)
                .Concat(invocation.Quiet ? [Flags.Quiet.Name] : [])
                .Concat(storedFlags)
                .DistinctBy(flag => flag.Split('=')[0]);
            var parsed = Catalogue.Commands(command)[0].Parse(["-", .. flags]);
            return new Invocation(parsed, invocation.Terminal, invocation.Cancellation);
        }
    }
}
