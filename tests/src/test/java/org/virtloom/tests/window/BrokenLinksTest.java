package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javafx.application.Platform;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainReset;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.stats.Sample;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabSsh;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;

/** Links break, daemons restart and guests hang, under a window that goes on working. */
@LabTest
@Tag("faults")
class BrokenLinksTest {
    private static final int SUSPEND = 34;
    private static final int DEFINE = 350;

    @TempDir
    Path home;

    private final List<UUID> defined = new ArrayList<>();
    private LabHost host;

    @BeforeEach
    void takeHost(LabHost shared) {
        host = shared;
    }

    @AfterEach
    void discard() {
        defined.forEach(host::discard);
    }

    @Test
    void aDeadLinkLeavesStaleRowsAndComesBackWithTheWorkIntact() throws IOException {
        define("kept", "doomed");
        try (CuttingRelay relay = new CuttingRelay(host);
                App app = App.connectedTo(home, relay.uri())) {
            app.select("kept");
            app.click("#tab-xml");
            eventually(() -> assertThat(app.code("#xml")).contains("<vcpu"));
            String edited = app.code("#xml").replace("</name>", "</name><title>Unsaved</title>");
            app.setCode("#xml", edited);
            app.robot.interact(app.services().fleet()::startDemo);

            relay.freeze();
            app.awaitText("#notices", "stopped answering", "keeps trying");
            assertThat(app.rows("#machines")).hasSize(2).allMatch(row -> row.contains("last seen"));
            assertThat(app.isEnabled("#start")).isFalse();
            awaitSamples(app, "web-1");
            host.virsh("undefine", "doomed");
            define("new");
            relay.mend();

            eventually(() -> assertThat(app.machines()).containsExactly("kept", "new"));
            assertThat(app.text("#notices")).isEmpty();
            assertThat(app.text("#detail-name")).isEqualTo("kept");
            assertThat(app.code("#xml")).isEqualTo(edited);
            app.click("#apply-xml");
            app.click("#submit");
            eventually(() -> assertThat(host.virsh("desc", "kept", "--title")).isEqualTo("Unsaved"));
            host.virsh("undefine", "new");
            eventually(() -> assertThat(app.machines()).containsExactly("kept"));
        }
    }

    @Test
    void aRestartedDaemonIsFoundAgain() throws IOException {
        define("survivor");
        try (App app = App.connectedTo(home, host.uri())) {
            app.select("survivor");
            host.killDaemon();
            app.awaitText("#notices", "was lost");
            host.startDaemon();
            app.click("#start");
            app.awaitText("#machines", "Running");
        }
    }

    @ParameterizedTest
    @CsvSource({"AFTER, DONE, the change was made, Paused", "BEFORE, FAILED, no such change, Running"})
    void aLostAnswerIsLookedIntoAndNotSentAgain(CuttingRelay.Moment moment, String verdict, String words, String state)
            throws IOException {
        define("web");
        host.virsh("start", "web");
        try (CuttingRelay relay = new CuttingRelay(host);
                App app = App.connectedTo(home, relay.uri())) {
            app.select("web");
            List<ByteBuffer> frames = relay.record();
            relay.cutAt(SUSPEND, frame -> true, moment, true);
            app.click("#pause");
            JobSteps.awaitJob(app, 1, "RUNNING", "Waiting for the host");
            app.awaitText("#card-screen", "The host is not connected.");
            relay.mend();
            JobSteps.awaitJob(app, 1, verdict, words, "State of web: " + state);
            assertThat(host.virsh("domstate", "web")).isEqualToIgnoringCase(state);
            assertThat(frames)
                    .filteredOn(frame -> frame.getInt(12) == SUSPEND && frame.getInt(16) == 0)
                    .hasSize(1);

            relay.cutAt(DEFINE, frame -> true, moment, false);
            app.click("#tab-xml");
            eventually(() -> assertThat(app.code("#xml")).contains("<vcpu"));
            app.setCode("#xml", app.code("#xml").replace("</name>", "</name><title>New</title>"));
            app.click("#apply-xml");
            app.click("#submit");
            JobSteps.awaitJob(app, 2, verdict, words);
        }
    }

    @Test
    void aHungGuestAndSixSlowCallsHoldNothingElseUp() throws IOException {
        define("hung", "healthy");
        host.virsh("start hung; start healthy");
        try (App app = App.connectedTo(home, host.uri())) {
            app.select("hung");
            try (LabHost.Hang hang = host.hang("hung")) {
                awaitSamples(app, "healthy");
                List<CompletableFuture<Done>> slow = Stream.generate(() -> JobSteps.behindItsBack(
                                app, "hung", (driver, domain) -> driver.call(new DomainReset(Refs.to(domain)))))
                        .limit(6)
                        .toList();
                awaitSamples(app, "healthy");
                app.select("healthy");
                app.click("#pause");
                JobSteps.awaitJob(app, 1, "DONE");
                assertThat(slow.get(5)).isNotDone();
                assertThat(app.text("#notices")).isEmpty();
            }
            awaitSamples(app, "hung");
        }
    }

    @Test
    void aLoginIsAskedForInTheWindowAndARefusedOneIsNotRetried() throws IOException {
        define("behind-ssh");
        try (LabSsh ssh = new LabSsh(host);
                App app = App.start(home)) {
            ssh.forgetHost();
            ssh.setPassphrase("open sesame");
            app.click("#add-connection");
            app.click("URI or alias");
            app.fill("#uri", ssh.netcatUri());
            app.click("#save-connection");
            app.awaitText(".dialog-pane", "on this computer?");
            assertThat(ssh.logins()).isZero();
            app.click("#confirm");
            app.awaitText("#login-text", "SHA256:");
            app.click("#log-in");
            for (String passphrase : List.of("wrong", "open sesame")) {
                app.fill("#login-secret", passphrase);
                app.click("#log-in");
                app.find(passphrase.equals("wrong") ? "#login-wrong" : "#machines");
            }
            app.select("behind-ssh");

            endSsh();
            Waits.await().until(() -> ssh.logins() == 2 && app.isEnabled("#start"));
            ssh.trust("stranger");
            endSsh();
            app.awaitText("#notices", "has changed");
            assertThat(app.text("#notices")).doesNotContain("keeps trying");
            assertThat(app.machines()).containsExactly("behind-ssh");
        }
        assertThat(home.resolve(".config/virtloom/settings.json")).content().doesNotContain("sesame");
    }

    @Test
    void aFailedConnectionIsDiagnosed() throws IOException {
        try (CuttingRelay relay = new CuttingRelay(host)) {
            relay.cutAll(true);
            try (App app = App.connectedTo(home, relay.uri())) {
                app.awaitText("#hosts", "insecure");
                app.click("#diagnose");
                app.awaitText("#diagnosis", "127.0.0.1 is 127.0.0.1", "Transport The host closed the connection");
                relay.mend();
                app.click("#diagnose-again");
                app.awaitText(
                        "#diagnosis",
                        "This connection is insecure",
                        "libvirt " + host.virsh("--version"),
                        "Round trip");
            }
        }
    }

    @Test
    void anUnexpectedFaultGivesARedactedReportAndTheWindowGoesOn() {
        define("web");
        try (App app = App.connectedTo(home, host.tcpUri())) {
            app.select("web");
            Platform.runLater(() -> {
                throw new IllegalStateException(
                        "<graphics passwd='hunter2'/> at qemu+ssh://ada@hail.invalid/system?keyfile=k in " + home
                                + "/x on 127.0.0.1");
            });
            app.click("#notices .details");
            app.click("#copy-details");
            assertThat(app.clipboard())
                    .contains("Virtloom", "IllegalStateException", "BrokenLinksTest.java")
                    .doesNotContain("hunter2", "ada@", "hail", "keyfile", home.toString(), "127.0.0.1");
            assertThat(app.takeFaults()).hasSize(1);
            host.virsh("start", "web");
            app.awaitText("#machines", "Running");
        }
    }

    private void define(String... names) {
        for (String name : names) {
            defined.add(UUID.randomUUID());
            host.define(DomainSamples.diskless(name, defined.get(defined.size() - 1)));
        }
    }

    private static void endSsh() {
        ProcessHandle.current()
                .children()
                .filter(child -> child.info().command().orElse("").endsWith("/ssh"))
                .forEach(Commands::end);
    }

    private static void awaitSamples(App app, String name) {
        MachineViewModel machine = JobSteps.machine(app, name);
        Set<Sample> seen = new HashSet<>();
        Waits.await().alias("figures of " + name).until(() -> {
            seen.add(App.onFx(() -> machine.sample().getValue()));
            seen.remove(Sample.NONE);
            return seen.size() > 2;
        });
    }
}
