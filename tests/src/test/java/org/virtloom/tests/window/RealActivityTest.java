package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javafx.scene.control.Button;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.model.activity.JobRecord;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.tests.lab.CuttingRelay;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.cli.RootCommand;
import org.virtloom.ui.cli.Terminal;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.dashboard.Concern;
import org.virtloom.ui.kit.Units;

/**
 * Activity and alerts on a real daemon, across restarts of Virtloom. A script takes the place of the desktop's
 * notifier.
 */
@LabTest
@Tag("activity")
class RealActivityTest {
    @TempDir
    Path home;

    private Environment environment;

    @BeforeEach
    void catchNotifications() throws IOException {
        Path notifier = Files.writeString(
                home.resolve("notify-send"), "#!/bin/sh\nprintf '%s\\n' \"$5\" >>\"$OUT/notified\"\n");
        assertThat(notifier.toFile().setExecutable(true)).isTrue();
        Files.createFile(home.resolve("notified"));
        environment = Drivers.environment(home, Map.of("PATH", home.toString(), "OUT", home.toString()));
    }

    @Test
    void aCrashIsFoundWithItsTimeAfterARestartAndIsAnnouncedOnce(LabHost host) throws IOException {
        try (DiskGuest guest = new DiskGuest(host, "fragile")) {
            long before;
            long after;
            try (App app = open(host.uri())) {
                app.select("fragile");
                app.click("#start");
                awaitLines(app, guest, "Start fragile WINDOW");
                awaitState(app, guest, DomainState.RUNNING);
                before = System.currentTimeMillis();
                host.crash("fragile");
                awaitLines(app, guest, "Start fragile WINDOW", "Crashed ELSEWHERE");
                after = System.currentTimeMillis();
                eventually(() -> assertThat(notified("fragile")).hasSize(1));
            }
            try (App app = open(host.uri())) {
                awaitLines(app, guest, "Start fragile WINDOW", "Crashed ELSEWHERE");
                long crashed = entries(app, guest).get(1).millis();
                assertThat(crashed).isBetween(before, after);
                app.select("fragile");
                app.runMenuItem("machine-activity");
                app.awaitText("#activity", Units.dateAndTime(crashed) + " Crashed", "Start fragile Done");
                app.click("#cancel");
                app.click("#page-dashboard");
                app.awaitText("#concerns", "fragile", "Crashed, at");
                dismissAll(app);
                eventually(() -> assertThat(concerns(app, "fragile")).isEmpty());
            }
            try (App app = open(host.uri())) {
                app.click("#page-dashboard");
                app.awaitText("#show-dismissed", "dismissed");
                assertThat(concerns(app, "fragile")).isEmpty();
                assertThat(notified("fragile")).hasSize(1);
                app.runMenuItem("page-machines");
                app.select("fragile");
                app.click("#start");
                awaitLines(app, guest, "Start fragile WINDOW", "Crashed ELSEWHERE", "Start fragile WINDOW");
                awaitState(app, guest, DomainState.RUNNING);
                eventually(
                        () -> assertThat(AppFolders.of(environment).activity().resolve("alerts.json"))
                                .content()
                                .doesNotContain(guest.uuid().toString()));
            }
            before = System.currentTimeMillis();
            host.crash("fragile");
            try (App app = open(host.uri())) {
                awaitLines(
                        app,
                        guest,
                        "Start fragile WINDOW",
                        "Crashed ELSEWHERE",
                        "Start fragile WINDOW",
                        "Crashed NOT_CONNECTED");
                EventRecord found = entries(app, guest).get(3).event().orElseThrow();
                assertThat(before).isBetween(found.sinceMillis().orElseThrow(), found.millis());
                eventually(() -> assertThat(notified("fragile")).hasSize(2));
                assertThat(concerns(app, "fragile")).hasSize(1);
            }
        }
    }

    @Test
    void commandsAndOtherProgramsShowInAnOpenWindowAsOneLineEach(LabHost host) throws IOException {
        try (DiskGuest guest = new DiskGuest(host, "busy");
                CuttingRelay relay = new CuttingRelay(host);
                App app = open(relay.uri())) {
            awaitState(app, guest, DomainState.SHUT_OFF);
            guest.virsh("start");
            awaitLines(app, guest, "Started ELSEWHERE");
            Path folder = guest.folder().resolve("kept");
            try {
                assertThat(command("backup", "-c", relay.uri(), "busy", "--to", folder.toString()))
                        .isZero();
                assertThat(command("backup", "-c", relay.uri(), "busy", "--to", guest.disk() + "/no"))
                        .isNotZero();
            } finally {
                host.forgetPool(folder);
            }
            awaitLines(app, guest, "Started ELSEWHERE", "Back up busy COMMAND", "Back up busy COMMAND");
            eventually(() -> assertThat(notified("The backup of busy")).hasSize(1));

            relay.cutAll(true);
            eventually(() -> assertThat(notified("is down")).hasSize(1));
            guest.virsh("suspend");
            relay.mend();
            app.robot.interact(() -> app.services().fleet().hosts().forEach(HostViewModel::connect));
            awaitLines(
                    app,
                    guest,
                    "Started ELSEWHERE",
                    "Back up busy COMMAND",
                    "Back up busy COMMAND",
                    "Paused NOT_CONNECTED");
            eventually(() -> assertThat(concerns(app, "is down")).isEmpty());
        }
    }

    private App open(String uri) {
        return App.connectedTo(environment, uri);
    }

    private int command(String... arguments) {
        PrintWriter nowhere = new PrintWriter(new StringWriter());
        return RootCommand.execute(environment, new Terminal(nowhere, nowhere, false), arguments);
    }

    // The lab's own disk may be nearly full, and add a concern of its own.
    private static void dismissAll(App app) {
        app.robot.interact(() -> WindowReader.visible("#dismiss-concern")
                .map(Button.class::cast)
                .toList()
                .forEach(Button::fire));
    }

    private List<String> notified(String words) throws IOException {
        return Files.readAllLines(home.resolve("notified")).stream()
                .filter(line -> line.contains(words))
                .toList();
    }

    private static List<String> concerns(App app, String words) {
        return App.onFx(() -> app.services().health().concerns().getValue().stream()
                .map(Concern::text)
                .filter(text -> text.contains(words))
                .toList());
    }

    private static List<ActivityEntry> entries(App app, DiskGuest guest) {
        return App.onFx(() ->
                app.services().fleet().activity().read().orElse(Activity.NONE).of(guest.uuid()));
    }

    private static void awaitLines(App app, DiskGuest guest, String... lines) {
        eventually(() -> assertThat(entries(app, guest).stream()
                        .filter(entry ->
                                entry.job().filter(JobRecord::isRunning).isEmpty())
                        .map(entry -> entry.title() + " " + entry.source()))
                .containsExactly(lines));
    }

    private static void awaitState(App app, DiskGuest guest, DomainState state) {
        Waits.await()
                .until(() -> App.onFx(() -> app.services().fleet().hosts().stream()
                        .flatMap(each -> each.machines().stream())
                        .anyMatch(machine -> machine.domain().uuid().equals(guest.uuid())
                                && machine.domain().state() == state)));
    }
}
