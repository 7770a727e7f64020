package org.virtloom.tests.window;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.machine.detail.DetailTab;

/** Counts the round trips until each page and form is usable, and until its checks are done too. */
@LabTest
@Timeout(value = 20, unit = TimeUnit.MINUTES)
class RoundTripsBenchmark {
    private static final Pattern READING = Pattern.compile("(?m)^(Reading|Connecting|Finding|Asking|Taking).*…$");
    private static final Pattern CHECKING = Pattern.compile("(?m)^Checking.*…$");
    private static final int MOST = 40;

    @TempDir
    Path home;

    private final Set<String> opened = new HashSet<>();
    private App app;
    private SteppedLink link;

    @Test
    void everyPageAndForm() throws IOException {
        try (LabHost host = LabHost.start();
                DiskGuest running = new DiskGuest(host, "running", "", "<interface type='user'/>");
                DiskGuest resting = new DiskGuest(host, "resting");
                SteppedLink stepped = new SteppedLink(host.port());
                App window = App.connectedTo(home, "qemu+tcp://127.0.0.1:" + stepped.port() + "/session")) {
            app = window;
            link = stepped;
            for (DiskGuest guest : List.of(running, resting)) {
                host.virsh(
                        "pool-create-as",
                        guest.folder().getFileName().toString(),
                        "dir",
                        "--target",
                        guest.folder().toString());
            }
            running.virsh("start");
            running.virsh("snapshot-create-as", "one", "--disk-only");
            app.select("running");
            app.awaitOutline();
            for (DetailTab tab : DetailTab.values()) {
                visit(tab.word(), () -> app.showTab(tab));
            }
            app.select("resting");
            forms("shut off");
            for (HostPage page : HostPage.values()) {
                visit(page.title(), () -> new HostSteps(app).open(page));
            }
        }
    }

    private void visit(String page, Runnable open) {
        count("page " + page, open);
        app.robot.interact(Offered::selectFirstRows);
        forms(page);
    }

    private void forms(String page) {
        new Camera(app).settle();
        for (Offered.Action action : App.onFx(() -> Offered.actions(word -> {}))) {
            if (action.opensADialog() && opened.add(action.id() + action.label())) {
                count("form " + page + " › " + action.label(), () -> app.robot.interact(action.run()));
                app.robot.interact(() -> {
                    while (Camera.top() instanceof Sheet) {
                        Camera.closeSheet();
                    }
                });
            }
        }
    }

    private void count(String what, Runnable open) {
        link.hold(true);
        open.run();
        boolean isForm = what.startsWith("form");
        int trips = 0;
        int usable = -1;
        while (trips < MOST) {
            Waits.await().pollInterval(Duration.ofMillis(15)).until(() -> App.onFx(link::isQuiet));
            String words = App.onFx(
                    () -> isForm && !(Camera.top() instanceof Sheet) ? "Reading…" : Camera.wordsOf(Camera.top()));
            if (usable < 0 && !READING.matcher(words).find()) {
                usable = trips;
            }
            if (usable >= 0 && !CHECKING.matcher(words).find()) {
                break;
            }
            trips += link.step() ? 1 : 0;
        }
        link.hold(false);
        System.out.printf("%2d until usable, %2d with its checks: %s%n", usable, trips, what);
    }
}
