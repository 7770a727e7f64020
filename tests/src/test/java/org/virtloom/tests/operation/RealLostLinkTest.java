package org.virtloom.tests.operation;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

/** A lost answer never harms, and never lies: creating, cloning, editing and deleting, on a real daemon. */
@LabTest
@Tag("faults")
class RealLostLinkTest {
    @TestFactory
    Stream<DynamicTest> theLinkIsCutBeforeAndAfterEachCall() {
        LabHost daemon = LabHost.start();
        return Scenarios.all().stream()
                .filter(Scenario::onDaemonToo)
                .map(scenario -> DynamicTest.dynamicTest(
                        scenario.name(),
                        new CutAtEveryCall(
                                scenario,
                                () -> Testbed.on(() -> daemon, () -> {
                                    throw new IllegalStateException("only one daemon runs");
                                }))::run))
                .onClose(daemon::close);
    }
}
