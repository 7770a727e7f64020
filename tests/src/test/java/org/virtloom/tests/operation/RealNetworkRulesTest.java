package org.virtloom.tests.operation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.calls.NetworkUpdate;
import org.virtloom.connection.calls.SupportsFeature;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ForwardingDriver;
import org.virtloom.connection.driver.Priority;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.network.UpdateNetwork;
import org.virtloom.connection.wire.Call;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.network.Lease;
import org.virtloom.model.network.NetworkEntry;
import org.virtloom.model.network.NetworkSection;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** On a system daemon that has a network namespace of its own. */
@LabTest(needsRoot = true)
class RealNetworkRulesTest extends NetworkRules {

    private static LabHost daemon;

    @BeforeAll
    static void startDaemon() {
        daemon = LabHost.startPrivileged();
    }

    @AfterAll
    static void stopDaemon() {
        daemon.close();
    }

    @Override
    Testbed newTestbed() {
        return Testbed.on(List.of(() -> daemon));
    }

    @Test
    void anOldDaemonGetsCommandAndSectionSwapped() throws InputException {
        HostObject old = create("old", "10.78.0.1");
        VirtualNetwork network = Samples.read(host, old);
        try (UnattendedHost swapping = Drivers.host(daemon.uri(), Swapping::new)) {
            bed.succeed(UpdateNetwork.adding(
                    swapping.connected().join(),
                    network,
                    new Lease("10.78.0.9", "52:54:00:00:00:09", "", "", 0).asStaticHost(network),
                    false));
        }
        assertBoth(old, "<host mac='52:54:00:00:00:09' ip='10.78.0.9'/>");
    }

    @Test
    void whenTheSecondHalfOfAChangeIsRefusedTheFirstIsTakenBack() {
        HostObject lab = create("lab", "10.78.0.1");
        VirtualNetwork network = Samples.read(host, lab);
        NetworkEntry range = network.entries(NetworkSection.IP_DHCP_RANGE).get(0);
        NetworkEntry refused = Samples.entry(
                range.section(), "<range start='10.78.0.5' end='10.78.0.9'><lease expiry='1' unit='eons'/></range>");

        Samples.assertEnds(bed.run(UpdateNetwork.changing(on, network, range, refused)), Outcome.Kind.FAILED, "eons");
        assertBoth(lab, "start='10.78.0.2'");
    }

    /** Reports the feature as unsupported, and swaps the two arguments as an old daemon does. */
    private record Swapping(Driver real) implements ForwardingDriver {

        @Override
        @SuppressWarnings("unchecked")
        public <R> CompletableFuture<R> call(Call<R> call, Priority priority) {
            if (call instanceof SupportsFeature) {
                return (CompletableFuture<R>) completedFuture(false);
            }
            return real.call(
                    call instanceof NetworkUpdate update
                            ? (Call<R>) new NetworkUpdate(
                                    update.network(),
                                    update.section(),
                                    update.command(),
                                    update.parentIndex(),
                                    update.xml(),
                                    update.flags())
                            : call,
                    priority);
        }
    }
}
