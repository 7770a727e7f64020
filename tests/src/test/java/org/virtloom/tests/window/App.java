package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Labeled;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.Clipboard;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.robot.Motion;
import org.testfx.util.WaitForAsyncUtils;
import org.virtloom.connection.host.ClientDefaults;
import org.virtloom.model.platform.Environment;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.app.Launch;
import org.virtloom.ui.app.Opening;
import org.virtloom.ui.app.Workspace;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.fleet.table.Group;
import org.virtloom.ui.kit.widgets.CodeView;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.Services;

/** The application in a headless window, used as a user would. An exception or a logged warning fails the test. */
public final class App implements AutoCloseable {
    public final FxRobot robot = new FxRobot();
    public final List<String> printed = new CopyOnWriteArrayList<>();

    private final Workspace workspace;
    private final LoggedFaults faults;

    private App(Launch launch) {
        try {
            FxToolkit.registerPrimaryStage();
        } catch (TimeoutException e) {
            throw new IllegalStateException(e);
        }

        faults = new LoggedFaults();
        workspace = onFx(() -> {
            Platform.setImplicitExit(false);
            Thread.currentThread()
                    .setUncaughtExceptionHandler(
                            (thread, fault) -> Logger.getLogger("").log(Level.SEVERE, "uncaught", fault));
            Workspace started = new Workspace(new Launch(
                    launch.environment(),
                    launch.defaults(),
                    launch.demo(),
                    launch.target(),
                    launch.machine(),
                    launch.tab(),
                    launch.opening(),
                    Optional.of(printed::add)));
            started.start();
            return started;
        });
    }

    public static App start(Path home) {
        return start(home, false, null, null, DetailTab.OVERVIEW);
    }

    public static App connectedTo(Path home, String target) {
        return start(home, false, target, null, DetailTab.OVERVIEW);
    }

    public static App start(Path home, boolean demo, String target, String machine, DetailTab tab) {
        return start(Drivers.environment(home, Map.of()), demo, target, machine, tab, Opening.NOTHING);
    }

    public static App opening(Path home, String target, Opening opening, String machine) {
        return start(Drivers.environment(home, Map.of()), false, target, machine, DetailTab.OVERVIEW, opening);
    }

    public static App start(Environment environment) {
        return start(environment, false, null, null, DetailTab.OVERVIEW, Opening.NOTHING);
    }

    private static App start(
            Environment environment, boolean demo, String target, String machine, DetailTab tab, Opening opening) {
        return new App(new Launch(
                environment,
                ClientDefaults.read(environment),
                demo,
                Optional.ofNullable(target),
                Optional.ofNullable(machine),
                tab,
                opening,
                Optional.empty()));
    }

    public static void writeConfig(Path home, String text) throws IOException {
        Files.writeString(
                Files.createDirectories(home.resolve(".config/libvirt")).resolve("libvirt.conf"), text);
    }

    public static <T> T onFx(Callable<T> task) {
        FutureTask<T> result = new FutureTask<>(task);
        if (Platform.isFxApplicationThread()) {
            result.run();
        } else {
            Platform.runLater(result);
        }
        try {
            return result.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new AssertionError(e.getCause());
        }
    }

    public Services services() {
        return workspace.services();
    }

    /** Waits for a visible node that a CSS selector or a text names; the newest window comes first. */
    @SuppressWarnings("unchecked")
    public <N extends Node> N find(String query) {
        return (N) Waits.await()
                .alias(query)
                .until(() -> onFx(() -> visible(query).findFirst()), Optional::isPresent)
                .orElseThrow();
    }

    public boolean shows(String query) {
        return onFx(() -> visible(query).findAny().isPresent());
    }

    public boolean isEnabled(String query) {
        Node node = find(query);
        return onFx(() -> !node.isDisabled());
    }

    /** Clicks as soon as the control is there and enabled. */
    public void click(String query) {
        click(query, Motion.DIRECT);
    }

    private void click(String query, Motion way) {
        Waits.await().alias(query + " is enabled").until(() -> isEnabled(query));
        robot.clickOn(reveal(query), way);
    }

    public void doubleClick(String query) {
        robot.doubleClickOn(reveal(query), Motion.DIRECT);
    }

    public void menu(String menu, String item) {
        click("#" + menu + "-menu");
        // Down first: a slanted way can cross the next title, which opens that menu instead.
        click("#menu-" + item, Motion.VERTICAL_FIRST);
    }

    public void fill(String query, String text) {
        TextInputControl field = find(query) instanceof TextInputControl input ? input : find(query + " .text-input");
        robot.interact(() -> field.setText(text));
    }

    /** Picks the entry of a drop-down list whose words start with a text. */
    public <T> void choose(String query, String words) {
        ComboBox<T> box = find(query);
        T choice = Waits.await()
                .alias(words)
                .until(
                        () -> onFx(() -> box.getItems().stream()
                                .filter(item ->
                                        box.getConverter().toString(item).startsWith(words))
                                .findFirst()),
                        Optional::isPresent)
                .orElseThrow();
        robot.interact(() -> box.setValue(choice));
    }

    /** All visible text in what a selector names, joined by spaces. */
    public String text(String query) {
        return onFx(() -> visible(query).map(App::textOf).collect(Collectors.joining(" ")));
    }

    public void awaitText(String query, String... expected) {
        Waits.eventually(() -> assertThat(text(query)).contains(expected));
    }

    /** The text of each row of a table that is on screen. */
    public List<String> rows(String table) {
        return onFx(() -> visible(table + " .table-row-cell")
                .map(TableRow.class::cast)
                .filter(row -> !row.isEmpty())
                .sorted(Comparator.comparing(TableRow::getIndex))
                .map(App::textOf)
                .toList());
    }

    public List<String> machines() {
        TableView<Object> table = find("#machines");
        return onFx(() -> table.getItems().stream()
                .map(row -> row instanceof Group group ? "[" + group.name() + "]" : ((MachineViewModel) row).name())
                .toList());
    }

    /** Scrolls to a machine's row and clicks it. */
    public void select(String name) {
        Waits.eventually(() -> assertThat(machines()).contains(name));
        TableView<MachineViewModel> table = find("#machines");
        Waits.eventually(() -> {
            // The row can still move, since the table is sorted again when the machines' titles arrive.
            int index = machines().indexOf(name);
            // Scrolling every row to the top would turn two selections into a double click.
            robot.interact(() -> table.scrollTo(Math.max(0, index - 4)));
            onFx(() -> visible("#machines .table-row-cell")
                            .filter(row -> ((TableRow<?>) row).getItem() instanceof MachineViewModel machine
                                    && machine.name().equals(name))
                            .findFirst())
                    .ifPresent(row -> robot.clickOn(row, Motion.DIRECT));
            assertThat(onFx(() -> Optional.ofNullable(table.getSelectionModel().getSelectedItem())
                            .map(MachineViewModel::name)))
                    .contains(name);
        });
    }

    /** Submits the open form, and waits until it has closed. */
    public void submit() {
        click("#submit");
        Waits.eventually(() -> assertThat(shows("#submit"))
                .as("still open: %s", text("#form-problem"))
                .isFalse());
    }

    /** Submits the open form, and waits until it has closed and its job says something. */
    public void submit(String outcome) {
        submit();
        Waits.eventually(() -> assertThat(onFx(() -> services().jobs().all().all().stream()
                        .findFirst()
                        .filter(job -> job.is(JobViewModel.State.DONE))
                        .map(job -> job.description().title() + " "
                                + job.status().getValue().text())
                        .orElse("")))
                .contains(outcome));
    }

    /** Selects the row of a device table whose key starts with a text. */
    public void selectRow(String query, String key) {
        TableView<String> table = find(query);
        String found = Waits.await()
                .alias(key)
                .until(
                        () -> onFx(() -> table.getItems().stream()
                                .filter(item -> item.startsWith(key))
                                .findFirst()),
                        Optional::isPresent)
                .orElseThrow();
        robot.interact(() -> table.getSelectionModel().select(found));
    }

    /** Switches without the mouse, and lays the tab out; for tests that do so hundreds of times. */
    public void showTab(DetailTab tab) {
        TabPane tabs = find("#tabs");
        onFx(() -> {
            tabs.getSelectionModel().select(tab.position());
            tabs.applyCss();
            tabs.layout();
            return tab;
        });
    }

    public String code(String query) {
        CodeView view = find(query);
        return onFx(() -> view.text().getValue());
    }

    public void setCode(String query, String text) {
        CodeView view = find(query);
        robot.interact(() -> view.setText(text));
    }

    /** Waits until the selected machine's XML has been read. */
    public void awaitOutline() {
        TableView<MachineViewModel> table = find("#machines");
        Waits.await()
                .until(() -> onFx(() ->
                        table.getSelectionModel().getSelectedItem().outline().isPresent()));
    }

    public List<String> windowTitles() {
        return onFx(() -> Window.getWindows().stream()
                .filter(Stage.class::isInstance)
                .map(window -> ((Stage) window).getTitle())
                .toList());
    }

    /** Takes what would otherwise fail the test. */
    public List<String> takeFaults() {
        return faults.take();
    }

    public String clipboard() {
        return onFx(() -> Clipboard.getSystemClipboard().getString());
    }

    @Override
    public void close() {
        onFx(() -> {
            List<Window> windows = new ArrayList<>(Window.getWindows());
            Collections.reverse(windows);
            windows.forEach(Window::hide);
            workspace.close();
            return null;
        });
        WaitForAsyncUtils.waitForFxEvents();
        faults.close();
        assertThat(faults.take()).as("warnings and exceptions").isEmpty();
    }

    private Node reveal(String query) {
        Node node = find(query);
        robot.interact(() -> {
            node.getScene().getRoot().applyCss();
            node.getScene().getRoot().layout();
            Stream.iterate(node.getParent(), Objects::nonNull, Node::getParent)
                    .filter(ScrollPane.class::isInstance)
                    .map(ScrollPane.class::cast)
                    .forEach(pane -> {
                        double hidden = pane.getContent().getLayoutBounds().getHeight()
                                - pane.getViewportBounds().getHeight();
                        double middle = pane.getContent()
                                .sceneToLocal(node.localToScene(node.getLayoutBounds()))
                                .getCenterY();
                        pane.setVvalue(
                                hidden <= 0
                                        ? 0
                                        : (middle - pane.getViewportBounds().getHeight() / 2) / hidden);
                    });
        });
        WaitForAsyncUtils.waitForFxEvents();
        return node;
    }

    static Stream<Node> visible(String query) {
        List<Window> windows = new ArrayList<>(Window.getWindows());
        Collections.reverse(windows);
        boolean selector = query.startsWith("#") || query.startsWith(".");
        return windows.stream().map(window -> window.getScene().getRoot()).flatMap(root -> {
            Set<Node> selected = selector ? root.lookupAll(query) : Set.of();
            return tree(root)
                    .filter(node -> selector
                            ? selected.contains(node)
                            : node instanceof Labeled label && query.equals(label.getText()));
        });
    }

    static Stream<Node> tree(Node node) {
        if (!node.isVisible()) {
            return Stream.empty();
        }
        return Stream.concat(
                Stream.of(node),
                node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(App::tree)
                        : Stream.empty());
    }

    private static String textOf(Node root) {
        return tree(root)
                .map(node -> node instanceof Labeled label
                        ? label.getText()
                        : node instanceof TextInputControl input ? input.getText() : null)
                .filter(text -> text != null && !text.isEmpty())
                .collect(Collectors.joining(" "));
    }
}
