package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.TableView;
import org.virtloom.model.snapshot.SnapshotTree;

/** Steps on the Snapshots page. */
final class SnapshotSteps {
    private SnapshotSteps() {}

    static void open(App app, String machine) {
        app.select(machine);
        app.click("#tab-snapshots");
    }

    /** Opens the form and fills it in; {@code kind} is how the choice starts. */
    static void begin(App app, String name, String kind) {
        app.click("#take-snapshot");
        app.fill("#field-name", name);
        app.choose("#field-kind", kind);
    }

    static void take(App app, String name, String kind) {
        begin(app, name, kind);
        app.submit("was taken");
        select(app, name);
    }

    static void select(App app, String name) {
        eventually(() ->
                assertThat(rows(app)).anyMatch(row -> row.snapshot().name().equals(name)));
        TableView<SnapshotTree.Row> table = app.find("#snapshots");
        app.robot.interact(() -> table.getItems().stream()
                .filter(row -> row.snapshot().name().equals(name))
                .findFirst()
                .ifPresent(table.getSelectionModel()::select));
    }

    /** Each as {@code parent>name}, with a star after the current one. */
    static void awaitTree(App app, String... expected) {
        eventually(() -> assertThat(rows(app).stream()
                        .map(row ->
                                row.snapshot().parent() + ">" + row.snapshot().name() + (row.current() ? "*" : "")))
                .containsExactlyInAnyOrder(expected));
    }

    static void awaitRefusal(App app, String... words) {
        app.awaitText(".dialog-pane", words);
        assertThat(app.isEnabled("#submit")).isFalse();
    }

    /** A remark of several lines must not reach into the control below it. */
    static void awaitAbove(App app, String upper, String lower) {
        Node remark = app.find(upper);
        Node below = app.find(lower);
        eventually(() -> assertThat(App.onFx(
                        () -> below.localToScene(below.getLayoutBounds()).getMinY()
                                - remark.localToScene(remark.getLayoutBounds()).getMaxY()))
                .isNotNegative());
    }

    static void cancel(App app) {
        app.click("Cancel");
        eventually(() -> assertThat(app.shows("#submit")).isFalse());
    }

    private static List<SnapshotTree.Row> rows(App app) {
        TableView<SnapshotTree.Row> table = app.find("#snapshots");
        return App.onFx(() -> List.copyOf(table.getItems()));
    }
}
