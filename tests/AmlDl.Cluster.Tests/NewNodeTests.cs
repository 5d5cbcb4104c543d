using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Hosting;
using Google.Protobuf;

namespace AmlDl.Cluster.Tests;

public sealed class NewNodeTests
{
    [Fact]
    public async Task A_node_that_listens_and_has_not_joined_has_a_client_ask_again()
    {
        using var folder = new ScratchFolder();
        using var node = new Node(new NodeSettings { Port = 0, Store = folder.PathOf("store.db") }, _ => { });
        var gateway = new Caller(node.Gateway, "the node", Eventually.Limit);
        const string Job = "0123456789ab";
        IMessage[] requests =
        [
            new Greet { PlansJob = true }, new Submit { Job = Job }, new Watch { Job = Job }, new Stop { Job = Job },
        ];

        foreach (var request in requests)
        {
            await Assert.ThrowsAsync<TransientException>(() => gateway.CallAsync<JobStatus>(request, default));
        }
    }
}
