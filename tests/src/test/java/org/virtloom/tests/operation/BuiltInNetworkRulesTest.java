package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.operation.Samples.assertBlocked;
import static org.virtloom.tests.operation.Samples.assertEnds;
import static org.virtloom.tests.operation.Samples.assertWarned;

import org.junit.jupiter.api.Test;
import org.virtloom.connection.calls.NodeDeviceGetXml;
import org.virtloom.connection.operation.host.ChangeDevice;
import org.virtloom.connection.operation.host.SuspendHost;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.hostobject.DefineObject;
import org.virtloom.connection.operation.hostobject.RedefineObject;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.SuspendTarget;
import org.virtloom.model.job.Outcome;

/** On the built-in driver, with what would change a real host itself. */
class BuiltInNetworkRulesTest extends NetworkRules {

    @Override
    Testbed newTestbed() {
        return Testbed.simulated().simulating(Samples.DEVICES);
    }

    @Test
    void anInterfaceIsStoppedOnlyAfterAWarningAndNeverInPassing() {
        HostObject bridge = bed.succeed(new DefineObject(on, HostObject.Kind.INTERFACE, Samples.INTERFACE))
                .value()
                .orElseThrow();
        bed.succeed(new ChangeObject(on, bridge, ObjectAction.START));
        assertBlocked(bed, new ChangeObject(on, bridge, ObjectAction.DELETE), "wrong-state", "It is running");
        assertBlocked(bed, new ChangeObject(on, bridge, ObjectAction.ENABLE_AUTOSTART), "wrong-state", "cannot");
        assertWarned(
                bed,
                new ChangeObject(on, bridge, ObjectAction.STOP),
                "host-cut-off",
                "All traffic through it will stop");
        bed.succeed(new ChangeObject(on, bridge, ObjectAction.STOP));
        bed.succeed(new ChangeObject(on, bridge, ObjectAction.DELETE));
        assertThat(Samples.state(host, bridge)).isEmpty();
    }

    @Test
    void aBindingIsPutBackWhenItsReplacementIsRefused() {
        Samples.define(host, HostObject.Kind.FILTER, Samples.FILTER);
        HostObject binding = bed.succeed(new DefineObject(on, HostObject.Kind.BINDING, Samples.BINDING))
                .value()
                .orElseThrow();
        String seen = Samples.xml(host, binding);

        assertEnds(
                bed.run(new RedefineObject(on, binding, seen, seen.replace("quiet", "missing"))),
                Outcome.Kind.FAILED,
                "missing");
        assertThat(Samples.xml(host, binding)).isEqualTo(seen);
        bed.succeed(new RedefineObject(on, binding, seen, seen.replace("vnet0", "vnet1")));
        assertThat(Samples.names(host, HostObject.Kind.BINDING)).containsExactly("vnet1");
    }

    @Test
    void detachingNamesWhatTheHostLoses() {
        ChangeDevice detach = new ChangeDevice(on, "card", true);
        assertWarned(bed, detach, "host-loses-device", "The host will lose: eno1");
        assertThat(bed.check(detach).findings().get(1).text().toString()).contains("IOMMU group", "mate");
        assertBlocked(bed, new ChangeDevice(on, "net_eno1", true), "wrong-state", "Only PCI");
        assertBlocked(bed, new ChangeDevice(on, "card", false), "wrong-state", "not detached");
        bed.succeed(detach);
        assertBlocked(bed, detach, "wrong-state", "already detached");
        bed.succeed(new ChangeDevice(on, "card", false));
        assertThat(host.ask(new NodeDeviceGetXml("card"))).contains("<name>ice</name>");
    }

    @Test
    void suspendingWarnsOfRunningMachines() {
        host.start("web");
        SuspendHost suspend = new SuspendHost(on, SuspendTarget.HYBRID, SuspendTarget.MOST_MINUTES);
        assertBlocked(bed, new SuspendHost(on, SuspendTarget.MEM, 0), "bad-duration", "2");
        assertWarned(bed, suspend, "machines-stand-still", "1 running machine");
        assertThat(host.machine("web").state()).isEqualTo(DomainState.RUNNING);
        bed.succeed(suspend);
        assertEnds(bed.run(suspend, Accepted.ALL), Outcome.Kind.FAILED, "already in progress");
    }
}
