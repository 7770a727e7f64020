package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javafx.event.EventHandler;
import javafx.event.EventType;
import javafx.geometry.Point2D;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TabPane;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.PickResult;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.testfx.api.FxRobot;
import org.testfx.robot.Motion;
import org.testfx.util.WaitForAsyncUtils;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.widgets.CodeView;
import org.virtloom.ui.machine.detail.DetailTab;

/** Clicks, types and chooses in the open windows. */
public class WindowInput extends WindowReader {
    static {
        // TestFX otherwise moves the pointer in up to 200 steps, and pauses after each.
        System.setProperty("testfx.robot.move_max_count", "4");
    }

    /** What became of a click. A popup that closes takes the click before any window sees it. */
    private enum Press {
        HIT,
        MISSED,
        UNSEEN
    }

    private static final int DOUBLE_CLICK_REACH = 20;
    private static final int NAME_INDENT = 60;

    public final FxRobot robot = new FxRobot();
    private Point2D lastClick = Point2D.ZERO;

    /** Clicks as soon as the control is there and enabled. */
    public void click(String query) {
        Waits.eventually(() -> {
            Node node = find(query);
            assertThat(isEnabled(query))
                    .as("%s is enabled: %s", query, onFx(node::getAccessibleHelp))
                    .isTrue();
        });
        Waits.await().alias(query + " stays in place").until(() -> tryClick(query, Motion.DIRECT) != Press.MISSED);
    }

    // Data that arrives can move a control while the pointer goes there. Such a click is dropped, so that it hits no
    // other.
    private Press tryClick(String query, Motion way) {
        Optional<Point2D> middle = middleOf(query);
        if (middle.isEmpty()) {
            return Press.MISSED;
        }
        AtomicReference<Press> press = new AtomicReference<>(Press.UNSEEN);
        EventHandler<MouseEvent> guard = event -> {
            if (event.getEventType() == MouseEvent.MOUSE_PRESSED) {
                boolean there = visible(query)
                        .anyMatch(node ->
                                node.localToScreen(node.getBoundsInLocal()).contains(middle.get()));
                press.set(there ? Press.HIT : Press.MISSED);
            }
            if (press.get() == Press.MISSED) {
                event.consume();
            }
        };
        List<Scene> scenes = onFx(() -> {
            List<Scene> open =
                    Window.getWindows().stream().map(Window::getScene).toList();
            open.forEach(scene -> scene.addEventFilter(MouseEvent.ANY, guard));
            return open;
        });
        robot.clickOn(jumpTo(middle.get()), way);
        return onFx(() -> {
            scenes.forEach(scene -> scene.removeEventFilter(MouseEvent.ANY, guard));
            return press.get();
        });
    }

    // A list may replace its cells when it is laid out, so the control is looked up again afterwards.
    private Optional<Point2D> middleOf(String query) {
        robot.interact(() -> visible(query).findFirst().ifPresent(WindowInput::bringIntoView));
        WaitForAsyncUtils.waitForFxEvents();
        return onFx(
                () -> visible(query).findFirst().map(node -> robot.point(node).query()));
    }

    /**
     * The second click is synthetic, since the robot's is too slow on a busy machine. It hits whatever is there by
     * then.
     */
    public void doubleClick(String query) {
        Node first = reveal(query);
        Scene scene = onFx(first::getScene);
        Point2D point = jumpTo(robot.point(first).query());
        robot.clickOn(point, Motion.DIRECT);
        robot.interact(() -> {
            scene.getRoot().applyCss();
            scene.getRoot().layout();
            Node hit = nodeAt(scene.getRoot(), point);
            Point2D inScene = scene.getRoot().screenToLocal(point);
            for (EventType<MouseEvent> type :
                    List.of(MouseEvent.MOUSE_PRESSED, MouseEvent.MOUSE_RELEASED, MouseEvent.MOUSE_CLICKED)) {
                hit.fireEvent(new MouseEvent(
                        type,
                        inScene.getX(),
                        inScene.getY(),
                        point.getX(),
                        point.getY(),
                        MouseButton.PRIMARY,
                        2,
                        false,
                        false,
                        false,
                        false,
                        type == MouseEvent.MOUSE_PRESSED,
                        false,
                        false,
                        false,
                        false,
                        true,
                        new PickResult(hit, inScene.getX(), inScene.getY())));
            }
        });
    }

    /** A headless window sends no request for a menu. */
    public void rightClick(String query) {
        Node node = reveal(query);
        Point2D point = jumpTo(robot.point(node).query());
        robot.clickOn(point, Motion.DIRECT, MouseButton.SECONDARY);
        robot.interact(() -> node.fireEvent(new ContextMenuEvent(
                ContextMenuEvent.CONTEXT_MENU_REQUESTED, 0, 0, point.getX(), point.getY(), false, null)));
    }

    private static Node nodeAt(Node node, Point2D onScreen) {
        List<Node> children = node instanceof Parent parent ? parent.getChildrenUnmodifiable() : List.of();
        return children.stream()
                .filter(child -> child.isVisible()
                        && !child.isDisabled()
                        && child.localToScreen(child.getLayoutBounds()).contains(onScreen))
                .reduce((lower, upper) -> upper)
                .map(child -> nodeAt(child, onScreen))
                .orElse(node);
    }

    public void menu(String menu, String item) {
        String title = "#" + menu + "-menu";
        String entry = "#menu-" + item;
        click(title);
        Waits.await().alias(entry + " is clicked").until(() -> {
            // A menu closes when its window moves, as a console's does to fit the guest's screen.
            if (onFx(() -> Window.getWindows().stream().noneMatch(ContextMenu.class::isInstance))) {
                click(title);
            }
            // Move down first: a diagonal path can cross the next menu title, which would open that menu instead.
            return onFx(() -> visible(entry).anyMatch(node -> !node.isDisabled()))
                    && tryClick(entry, Motion.VERTICAL_FIRST) == Press.HIT;
        });
    }

    /** Runs an item of the newest menu bar without the mouse, as soon as it is enabled. */
    public void runMenuItem(String id) {
        MenuBar bar = find(".menu-bar");
        MenuItem item = onFx(() -> bar.getMenus().stream()
                .flatMap(menu -> menu.getItems().stream())
                .filter(each -> ("menu-" + id).equals(each.getId()))
                .findFirst()
                .orElseThrow());
        Waits.await().alias(id + " is enabled").until(() -> onFx(() -> !bar.isDisabled() && !item.isDisable()));
        robot.interact(item::fire);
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
                    .ifPresent(row -> robot.clickOn(
                            jumpTo(robot.point(row)
                                    .atPosition(Pos.CENTER_LEFT)
                                    .atOffset(NAME_INDENT, 0)
                                    .query()),
                            Motion.DIRECT));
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
            tabs.getTabs().stream().filter(each -> each.getUserData() == tab).forEach(tabs.getSelectionModel()::select);
            tabs.applyCss();
            tabs.layout();
            return tab;
        });
    }

    public void setCode(String query, String text) {
        CodeView view = find(query);
        robot.interact(() -> view.setText(text));
    }

    // TestFX would glide there, with up to 200 events and a pause after each.
    private Point2D jumpTo(Point2D point) {
        // Without leaving the spot, two clicks on it would be a double click.
        if (point.distance(lastClick) < 2 * DOUBLE_CLICK_REACH) {
            robot.robotContext().getMouseRobot().moveNoWait(lastClick.subtract(DOUBLE_CLICK_REACH + 1, 0));
        }
        lastClick = point;
        robot.robotContext().getMouseRobot().moveNoWait(point);
        return point;
    }

    private Node reveal(String query) {
        Node node = find(query);
        robot.interact(() -> bringIntoView(node));
        WaitForAsyncUtils.waitForFxEvents();
        return node;
    }

    private static void bringIntoView(Node node) {
        if (node.getScene().getWindow() instanceof Stage stage
                && Window.getWindows().stream().filter(Stage.class::isInstance).count() > 1) {
            stage.toFront();
            stage.requestFocus();
        }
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
                            hidden <= 0 ? 0 : (middle - pane.getViewportBounds().getHeight() / 2) / hidden);
                });
    }
}
