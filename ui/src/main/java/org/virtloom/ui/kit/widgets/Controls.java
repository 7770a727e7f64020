package org.virtloom.ui.kit.widgets;

import static java.util.Objects.requireNonNullElseGet;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.animation.PauseTransition;
import javafx.beans.property.Property;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Control;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.TextArea;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.input.Clipboard;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.controlsfx.control.PopOver;
import org.controlsfx.control.SegmentedButton;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;

/** Controls for commands. When one is disabled, it says why. */
public final class Controls {
    private static final javafx.util.Duration COPIED_SHOWN = javafx.util.Duration.seconds(1.5);

    private static final int TOOLTIP_WIDTH = 480;

    private Controls() {}

    public static Button button(Command command, String... styles) {
        Button button = Nodes.unshrinkable(Nodes.styled(new Button(command.label()), styles));
        button.setMnemonicParsing(false);
        button.setId(command.id());
        button.setUserData(command);
        button.setOnAction(event -> command.run());
        button.disableProperty().bind(command.obstacle().map(reason -> !reason.isEmpty()));
        button.accessibleHelpProperty().bind(command.obstacle());
        return button;
    }

    /** A disabled control gets no mouse events, so its tooltip is installed on a wrapper. */
    public static Region explained(Command command, Ikon icon, String... styles) {
        Button button = button(command, styles);
        button.setGraphic(Icons.of(icon));
        StackPane wrapper = new StackPane(button);
        tooltip(
                wrapper,
                command.obstacle()
                        .map(reason -> reason.isEmpty()
                                ? command.label()
                                : Messages.get("common.unavailableBecause", reason)));
        return wrapper;
    }

    /** A page's buttons, which wrap when it is narrow, and the one that reads it again. */
    public static Region actionBar(Command refresh, Node... actions) {
        FlowPane buttons = new FlowPane(6, 4, actions);
        return Nodes.styled(
                Nodes.row(Nodes.growing(buttons), iconButton(refresh, Feather.REFRESH_CW)), "tab-bar", "table-bar");
    }

    /** A tooltip has a window and a scene of its own, so it is made only when the pointer first comes. */
    public static void tooltip(Node node, ObservableValue<String> text) {
        node.addEventHandler(MouseEvent.MOUSE_ENTERED, new EventHandler<>() {
            @Override
            public void handle(MouseEvent event) {
                node.removeEventHandler(MouseEvent.MOUSE_ENTERED, this);
                Tooltip tooltip = new Tooltip();
                tooltip.setWrapText(true);
                tooltip.setMaxWidth(TOOLTIP_WIDTH);
                tooltip.textProperty().bind(text);
                Tooltip.install(node, tooltip);
            }
        });
    }

    public static Button iconButton(Command command, Ikon icon) {
        return iconButton(command, icon, new SimpleStringProperty(command.label()));
    }

    public static Button iconButton(Command command, Ikon icon, ObservableValue<String> tip) {
        Button button = button(command, "button-icon", "flat", "small");
        button.setText(null);
        button.setGraphic(Icons.of(icon));
        button.setAccessibleText(command.label());
        tooltip(button, tip);
        return button;
    }

    public static MenuItem menuItem(Command command) {
        MenuItem item = new MenuItem();
        item.setMnemonicParsing(false);
        item.setOnAction(event -> command.run());
        return bound(item, command);
    }

    public static MenuItem menuItem(Command command, String shortcut) {
        MenuItem item = menuItem(command);
        item.setAccelerator(KeyCombination.valueOf(shortcut));
        return item;
    }

    /** The tick follows {@code checked}, not the click, since the command may fail. */
    public static MenuItem checkItem(Command command, ObservableValue<Boolean> checked) {
        CheckMenuItem item = new CheckMenuItem();
        checked.subscribe(item::setSelected);
        item.setOnAction(event -> {
            item.setSelected(checked.getValue());
            command.run();
        });
        return bound(item, command);
    }

    public static Button copyButton(String id, String label, Supplier<String> text) {
        Button button = Nodes.unshrinkable(Nodes.named(
                id, Nodes.styled(new Button(label, Icons.of(Feather.COPY)), "flat", "small")));
        PauseTransition restore = new PauseTransition(COPIED_SHOWN);
        restore.setOnFinished(event -> button.setGraphic(Icons.of(Feather.COPY)));
        button.setOnAction(event -> {
            copy(text.get());
            button.setGraphic(Icons.of(Feather.CHECK));
            restore.playFromStart();
        });
        return button;
    }

    /** A button that shows the original error message. It takes no space if there is none. */
    public static Button detailsButton(String detail) {
        Button button = Nodes.unshrinkable(
                Nodes.styled(new Button(Messages.get("common.details")), "flat", "small", "accent", "details"));
        Nodes.setShown(button, !detail.isEmpty());
        button.setOnAction(event -> {
            TextArea text = Nodes.styled(new TextArea(detail), "mono");
            text.setEditable(false);
            text.setWrapText(true);
            text.setPrefSize(560, 130);
            PopOver popOver = new PopOver(Nodes.styled(
                    new VBox(
                            text,
                            Nodes.row(
                                    Nodes.spacer(),
                                    copyButton("copy-details", Messages.get("common.copy"), () -> detail))),
                    "pop-content"));
            popOver.setDetachable(false);
            popOver.setAnimated(false);
            popOver.setArrowSize(0);
            popOver.setCornerRadius(0);
            popOver.getStyleClass().add("themed");
            // The popover's own stylesheet is on its root node, and would override the scene's.
            popOver.getRoot().getStylesheets().addAll(Themes.stylesheets());
            boolean low = button.localToScene(0, 0).getY() > button.getScene().getHeight() / 2;
            popOver.setArrowLocation(low ? PopOver.ArrowLocation.BOTTOM_RIGHT : PopOver.ArrowLocation.TOP_RIGHT);
            popOver.show(button);
        });
        return button;
    }

    /** One choice out of a few, all in view. */
    public static <T> Region segments(String id, List<T> choices, Function<T, String> words, Property<T> chosen) {
        SegmentedButton segments = Nodes.named(id, new SegmentedButton() {
            @Override
            public double getBaselineOffset() {
                return getButtons().isEmpty()
                        ? super.getBaselineOffset()
                        : getButtons().get(0).getBaselineOffset();
            }
        });
        for (T choice : choices) {
            ToggleButton button = Nodes.unshrinkable(new ToggleButton(words.apply(choice)));
            button.setUserData(choice);
            button.setOnAction(event -> {
                button.setSelected(true);
                chosen.setValue(choice);
            });
            chosen.subscribe(current -> button.setSelected(choice.equals(current)));
            segments.getButtons().add(button);
        }
        return Nodes.unshrinkable(segments);
    }

    public static CheckBox checkBox(String id, String label, Property<Boolean> value) {
        CheckBox box = Nodes.named(id, new CheckBox(label));
        box.setMnemonicParsing(false);
        box.selectedProperty().bindBidirectional(value);
        return box;
    }

    public static <T> ComboBox<T> choice(String id, List<T> choices, Function<T, String> words, Property<T> chosen) {
        ComboBox<T> box = Nodes.named(
                id,
                new ComboBox<>(
                        choices instanceof ObservableList<T> live ? live : FXCollections.observableArrayList(choices)));
        box.setConverter(Nodes.converter(words));
        box.valueProperty().bindBidirectional(chosen);
        box.setMaxWidth(Double.MAX_VALUE);
        return box;
    }

    /** The first click has selected the row, and may have opened its details under the pointer. */
    public static void openOnDoubleClickOrEnter(TableView<?> table, Command open) {
        table.setOnKeyPressed(event -> {
            if (event.getCode() == KeyCode.ENTER && !event.isShortcutDown()) {
                open.run();
            }
        });
        DoubleClicks.onDoubleClick(
                table,
                first -> Optional.<Runnable>of(open::run)
                        .filter(unused ->
                                Nodes.isInside(first, node -> node instanceof TableRow<?> row && !row.isEmpty())));
    }

    /** Hides a menu item while it does not apply, instead of disabling it. */
    public static MenuItem shownWhen(ObservableValue<Boolean> condition, MenuItem item) {
        item.visibleProperty().bind(condition);
        return item;
    }

    /** Creates the menu when it is first needed, to make start-up faster. */
    public static void contextMenu(Control control, Supplier<ContextMenu> menu) {
        control.addEventFilter(
                ContextMenuEvent.CONTEXT_MENU_REQUESTED,
                event -> control.setContextMenu(requireNonNullElseGet(control.getContextMenu(), menu)));
    }

    public static Optional<Command> commandOf(Node button) {
        return button.getUserData() instanceof Command command ? Optional.of(command) : Optional.empty();
    }

    public static Optional<Command> commandOf(MenuItem item) {
        return item.getUserData() instanceof Command command ? Optional.of(command) : Optional.empty();
    }

    public static void copy(String text) {
        Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.PLAIN_TEXT, text));
    }

    /** For controls that cannot have a tooltip while they are disabled. */
    public static ObservableValue<String> labelWithObstacle(Command command) {
        return command.obstacle()
                .map(reason -> reason.isEmpty()
                        ? command.label()
                        : Messages.get("common.unavailable", command.label(), reason));
    }

    private static MenuItem bound(MenuItem item, Command command) {
        item.setId("menu-" + command.id());
        item.setUserData(command);
        item.disableProperty().bind(command.obstacle().map(reason -> !reason.isEmpty()));
        item.textProperty().bind(labelWithObstacle(command));
        return item;
    }
}
