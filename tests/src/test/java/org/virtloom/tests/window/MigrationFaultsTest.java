package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.RoamingGuest;
import org.virtloom.tests.lab.Waits;

/** Links break and daemons die, and the guest is neither lost nor doubled. */
@LabTest
@Tag("migration")
class MigrationFaultsTest {
    private static final int BEGIN = 302;
    private static final int PREPARE = 303;
    private static final int PERFORM = 305;
    private static final int FINISH = 306;
    private static final int CONFIRM = 307;

    /** One end, with the relay that the product reaches it through. */
    private record End(String name, LabHost host, CuttingRelay relay) {}

    private static End east;
    private static End west;
    private static RoamingGuest guest;
    private static App app;
    private static MigrationSteps wizard;

    @BeforeAll
    static void start(@TempDir Path home, LabHost shared) throws IOException {
        LabHost other = LabHost.start();
        east = new End("east", shared, new CuttingRelay(shared));
        west = new End("west", other, new CuttingRelay(other));
        guest = new RoamingGuest("survivor", shared, other).count();
        app = MigrationSteps.onTwoHosts(home, east.relay().uri(), west.relay().uri());
        wizard = new MigrationSteps(app);
    }

    @AfterAll
    static void stop() throws IOException {
        try (LabHost other = west.host();
                CuttingRelay first = east.relay();
                CuttingRelay second = west.relay();
                RoamingGuest left = guest;
                App window = app) {
            assertThat(first.hasCut() && second.hasCut()).isTrue();
        }
    }

    @ParameterizedTest(name = "call {0} cut {1}")
    @CsvSource({
        "302,AFTER,false",
        "303,AFTER,false",
        "305,DURING,false",
        "305,AFTER,false",
        "306,BEFORE,false",
        "306,AFTER,true",
        "307,BEFORE,true",
        "307,AFTER,true"
    })
    void aCutLinkLeavesItOnOneHost(int procedure, CuttingRelay.Moment moment, boolean moves) {
        End from = source();
        End to = other(from);
        End cut = procedure == PREPARE || procedure == FINISH ? to : from;
        // The checks make the first call too, but without change protection.
        cut.relay()
                .cutAt(
                        procedure,
                        call -> procedure != BEGIN
                                || (call.getInt(call.limit() - Integer.BYTES) & MigrationFlags.CHANGE_PROTECTION) != 0,
                        moment,
                        false);

        assertThat(begin(to).start().outcome())
                .contains(moves ? "survivor is now on " + to.name() : "survivor stayed on " + from.name())
                .doesNotContain("reports");

        assertThat(cut.relay().hasCut()).isTrue();
        guest.assertRunsOnlyOn((moves ? to : from).host());
        assertThat(guest.stateOn((moves ? from : to).host())).isEqualTo("absent");
    }

    @ParameterizedTest
    @EnumSource(names = {"BEFORE", "AFTER"})
    void anUnansweredHandoverIsNotGuessedAt(CuttingRelay.Moment moment) {
        End from = source();
        End to = other(from);
        to.relay().cutAt(FINISH, call -> true, moment, true);

        assertThat(begin(to).start().outcome())
                .contains(
                        "It is not known where survivor is",
                        from.name() + " reports it paused",
                        to.name() + " does not answer");
        assertThat(guest.stateOn(from.host())).startsWith("paused");

        // The window asks again by itself.
        to.relay().mend();
        End right = moment == CuttingRelay.Moment.AFTER ? to : from;
        app.awaitText(".banner", (right.equals(to) ? "survivor is now on " : "survivor stayed on ") + right.name());
        guest.assertRunsOnlyOn(right.host());
    }

    @Test
    void aCopyThatCannotBeEndedIsWarnedOf() {
        End from = source();
        End to = other(from);
        from.relay().cutAt(CONFIRM, call -> true, CuttingRelay.Moment.BEFORE, true);

        assertThat(begin(to).start().outcome())
                .contains("survivor is now on " + to.name(), "A paused copy may remain on " + from.name());
        assertThat(guest.stateOn(from.host())).startsWith("paused");

        app.click("#migration-look-again");
        app.awaitText(".banner", "A paused copy may remain on " + from.name());
        from.relay().mend();
        guest.assertRunsOnlyOn(to.host());
        Waits.await().until(() -> !app.text(".banner").contains("Asking"));
    }

    @Test
    void aPeerToPeerMigrationOutlivesItsConnection() {
        End from = source();
        End to = other(from);
        from.relay().cutAt(PERFORM, call -> true, CuttingRelay.Moment.DURING, false);

        String outcome = begin(to).pick("Peer-to-peer").start().outcome();

        guest.assertRunsOnlyOn((outcome.contains("is now on " + to.name()) ? to : from).host());
        assertThat(outcome).containsAnyOf("is now on " + to.name(), "stayed on " + from.name());
    }

    @Test
    void aKilledDestinationLeavesItRunning() throws IOException {
        End from = source();
        End to = other(from);
        begin(to).fill("bandwidth", "1").start();
        app.awaitText("#migration-status", "% of");
        to.host().killDaemon();
        try {
            assertThat(wizard.outcome())
                    .contains(
                            "survivor stayed on " + from.name(),
                            to.name() + " does not answer",
                            "connection to the destination was lost");
            guest.assertCounting();
        } finally {
            to.host().startDaemon();
        }
        guest.assertRunsOnlyOn(from.host());
        wizard.connect(to.name());
    }

    private static MigrationSteps begin(End to) {
        while (app.shows("#dismiss")) {
            app.click("#dismiss");
        }
        return wizard.toOptions("survivor", to.name()).tick("unsafe");
    }

    private static End source() {
        return guest.stateOn(east.host()).startsWith("running") ? east : west;
    }

    private static End other(End end) {
        return end.equals(east) ? west : east;
    }
}
