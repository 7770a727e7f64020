package org.virtloom.tests.operation;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/** A lost answer must never cause damage or a wrong outcome. Tests every operation on the built-in driver. */
@Tag("faults")
@Tag("slow")
class LostLinkTest {
    @TestFactory
    Stream<DynamicTest> theLinkIsCutBeforeAndAfterEachCall() {
        return Scenarios.all().stream()
                .map(scenario -> DynamicTest.dynamicTest(
                        scenario.name(),
                        () -> new CutAtEveryCall(scenario, Testbed::simulated).run(CutAtEveryCall.WAYS)));
    }
}
