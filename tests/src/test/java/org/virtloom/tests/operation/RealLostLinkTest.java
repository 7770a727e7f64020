package org.virtloom.tests.operation;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.virtloom.connection.driver.Worker;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/**
 * A lost answer must never cause damage or a wrong outcome. Tests creating, cloning, editing and deleting on a real
 * daemon.
 */
@LabTest
@Tag("faults")
class RealLostLinkTest {
    // Most of the time goes to waiting for QEMU, so each way of cutting has a daemon and a thread of its own.
    @TestFactory
    Stream<DynamicTest> theLinkIsCutBeforeAndAfterEachCall() {
        Map<CutAtEveryCall.Way, LabHost> daemons =
                CutAtEveryCall.WAYS.stream().collect(Collectors.toMap(way -> way, way -> LabHost.start()));
        return Scenarios.all().stream()
                .filter(Scenario::onDaemonToo)
                .map(scenario -> DynamicTest.dynamicTest(scenario.name(), () -> run(scenario, daemons)))
                .onClose(() -> daemons.values().forEach(LabHost::close));
    }

    private static void run(Scenario scenario, Map<CutAtEveryCall.Way, LabHost> daemons) {
        CompletableFuture.allOf(daemons.entrySet().stream()
                        .map(lane -> CompletableFuture.runAsync(
                                () -> new CutAtEveryCall(scenario, () -> Testbed.on(List.of(lane::getValue)))
                                        .run(List.of(lane.getKey())),
                                task -> Worker.spawn("cuts", task)))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}
