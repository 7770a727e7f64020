package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.Words;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.machine.detail.DetailTab;

/** Pictures of the demo: the manual's, and one of every page and dialog. {@code tests/screenshots} runs it. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class Gallery {
    static final int WIDTH = 1280;
    /** What a screen of 720 leaves under a title bar. */
    static final int HEIGHT = 690;

    private static final Path MANUAL = Lab.PROJECT.resolve("docs/images");
    private static final Path GALLERY = Lab.PROJECT.resolve("tests/target/screenshots");

    @TempDir
    Path home;

    private final Set<String> opened = new HashSet<>();
    private App app;
    private Camera camera;
    private int taken;

    @BeforeEach
    void start() {
        app = App.start(home, true, null, null, DetailTab.OVERVIEW);
        camera = new Camera(app);
        app.robot.interact(() -> {
            app.services().settings().updatePreferences(preferences -> preferences.withPollSeconds(1));
            Camera.newest().setWidth(WIDTH);
            Camera.newest().setHeight(HEIGHT);
        });
        app.select("web-1");
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void forTheManual() throws IOException {
        app.click("#tab-performance");
        Waits.await()
                .atMost(Duration.ofMinutes(2))
                .until(() -> App.onFx(() -> JobSteps.machine(app, "web-1")
                                .history()
                                .points(Series.total(Metric.CPU), 0)
                                .size())
                        > 60);
        camera.take(MANUAL.resolve("charts.png"));
        app.click("#tab-overview");
        app.awaitText("#card-summary", "192.168.");
        camera.take(MANUAL.resolve("main-window.png"));
        app.click("#tab-hardware");
        app.selectRow("#hardware", "disk");
        camera.take(MANUAL.resolve("hardware.png"));

        app.click("#tab-console");
        camera.take(MANUAL.resolve("console.png"));
        app.select("db-replica");
        app.click("#tab-block-jobs");
        camera.take(MANUAL.resolve("block-jobs.png"));
        BackupSteps.open(app, "db-primary");
        app.awaitText("#backups", "Incremental");
        camera.take(MANUAL.resolve("backups.png"));
        new MigrationSteps(app).toChecks("web-2", "borealis");
        camera.take(MANUAL.resolve("migration-plan.png"));
        app.robot.interact(Camera::closeSheet);
        app.click("aurora");
        app.menu("host", "evacuate");
        app.awaitText("#batch-standing", "will move");
        camera.take(MANUAL.resolve("maintenance.png"));
        app.robot.interact(Camera::closeSheet);
        new CreationSteps(app).begin("download");
        app.click("Debian 13");
        camera.take(MANUAL.resolve("new-machine.png"));
    }

    @Test
    void everything() throws IOException {
        app.click("#show-more");
        for (DetailTab tab : DetailTab.values()) {
            app.showTab(tab);
            visit(tab.word());
        }
        BackupSteps.open(app, "db-primary");
        visit("backups");
        app.select("legacy-erp");
        app.showTab(DetailTab.OVERVIEW);
        visit("shut-off");
        wizards();
        TableView<?> machines = app.find("#machines");
        app.robot.interact(() -> machines.getSelectionModel().selectRange(0, 4));
        opened.removeIf(label -> label.matches(".*(Migrate|Tags|Force off).*"));
        visit("several");
        app.click("aurora");
        for (HostPage page : HostPage.values()) {
            new HostSteps(app).open(page);
            visit("host-" + Words.of(page));
        }

        assertThat(Pattern.compile("\\*\\*(.*?)\\*\\*")
                        .matcher(Files.readString(Lab.PROJECT.resolve("docs/virsh.md")))
                        .results()
                        .flatMap(place -> Stream.of(place.group(1).split(" › ")))
                        .distinct()
                        .filter(place -> camera.words.stream()
                                .noneMatch(word ->
                                        word.replaceAll("_|…|( \\(.*)", "").equals(place))))
                .as("places of docs/virsh.md that the window lacks")
                .isEmpty();
        assertThat(camera.clipped).isEmpty();
    }

    /** A page, and each of its inner pages with each first row selected. */
    private void visit(String name) throws IOException {
        look(name);
        for (int index = 1; index < App.onFx(() -> Offered.innerPages().size()); index++) {
            int chosen = index;
            app.robot.interact(() -> Offered.innerPages().get(chosen).run());
            look(name + "-" + index);
        }
        app.robot.interact(() -> Offered.innerPages().stream().findFirst().ifPresent(Runnable::run));
    }

    private void look(String name) throws IOException {
        camera.settle();
        app.robot.interact(Offered::selectFirstRows);
        shoot(name);
        for (Offered.Action action : App.onFx(() -> Offered.actions(camera.words::add))) {
            if (action.opensADialog()
                    && opened.add(action.id() + " " + action.label()
                            + (action.inMenuBar() || action.label().matches("Force off|Add connection…")
                                    ? ""
                                    : name.replaceAll("-\\d+$", "")))) {
                lookAtDialog(
                        name + "-"
                                + action.label()
                                        .toLowerCase(Locale.ROOT)
                                        .replaceAll("\\W+", "-")
                                        .replaceAll("-$", ""),
                        action.run());
            }
        }
    }

    private void lookAtDialog(String name, Runnable open) throws IOException {
        Node below = App.onFx(Camera::top);
        app.robot.interact(open);
        Waits.await().alias(name).until(() -> App.onFx(Camera::top) != below);
        shoot(name);
        if (App.onFx(Offered::fillInNonsense)) {
            camera.take(GALLERY.resolve("%03d-%s-wrong.png".formatted(taken, name)));
        }
        app.robot.interact(Camera::closeSheet);
    }

    private void wizards() throws IOException {
        CreationSteps creation = new CreationSteps(app);
        creation.begin("network");
        app.click("#to-settings");
        shoot("new-settings");
        creation.review();
        shoot("new-review");
        app.robot.interact(Camera::closeSheet);
        MigrationSteps migration = new MigrationSteps(app).toChecks("web-2", "borealis");
        shoot("migration-plan");
        migration.options();
        app.click("#more-options");
        shoot("migration-options");
        migration.next();
        shoot("migration-summary");
        app.robot.interact(Camera::closeSheet);
        app.select("db-replica");
        app.showTab(DetailTab.BLOCK_JOBS);
        look("chain");
    }

    private void shoot(String name) throws IOException {
        camera.takeInBothThemes(GALLERY, "%03d-%s".formatted(++taken, name));
    }
}
