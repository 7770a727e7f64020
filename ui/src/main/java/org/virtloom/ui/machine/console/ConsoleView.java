package org.virtloom.ui.machine.console;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import javafx.css.PseudoClass;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.detail.TabTools;

/** The Console tab. In full screen, all of it moves to a window of its own. */
public final class ConsoleView extends StackPane implements TabTools {
    private static final int EDGE = 3;
    private static final int STATUS_WIDTH = 190;

    private final ConsoleViewModel model;
    private final Map<ConsoleViewModel.Page, ConsolePage> pages;
    private final HBox bar = Nodes.styled(Nodes.row(), "tab-bar", "console-bar");
    private final StackPane stack = new StackPane();

    private final StackPane barHolder = new StackPane(bar);
    private final ScreenPage screen;
    private final Button fullScreenButton;
    private @Nullable Stage fullScreen;
    private Optional<UUID> typedInto = Optional.empty();

    public ConsoleView(ConsoleViewModel model) {
        this.model = model;
        getStylesheets().add(Themes.stylesheet("console"));
        barHolder.getStylesheets().add(Themes.stylesheet("console"));
        screen = new ScreenPage(model.screen, this::releaseKeyboard);
        pages = Map.of(
                ConsoleViewModel.Page.SCREEN,
                screen,
                ConsoleViewModel.Page.SERIAL,
                new SerialPage(model.serial, model.settings, this::releaseKeyboard));
        Label status = Nodes.named("console-status", Nodes.growing(Nodes.label("", "muted")));
        status.textProperty().bind(model.page.flatMap(page -> page(page).status()));
        // A fixed width, since the text changes with every click and must not move the controls.
        status.setPrefWidth(STATUS_WIDTH);
        status.setTooltip(new Tooltip());
        status.getTooltip().textProperty().bind(status.textProperty());
        bar.getChildren()
                .addAll(
                        Nodes.shownWhen(
                                model.hasScreen(),
                                Controls.segments(
                                        "console-page",
                                        List.of(ConsoleViewModel.Page.values()),
                                        page -> Messages.of("console.page", page),
                                        model.page)),
                        status);
        for (ConsoleViewModel.Page page : ConsoleViewModel.Page.values()) {
            bar.getChildren()
                    .add(Nodes.shownWhen(
                            model.page.isEqualTo(page),
                            Nodes.row(page(page).controls().toArray(Node[]::new))));
            stack.getChildren()
                    .add(Nodes.shownWhen(model.page.isEqualTo(page), page(page).content()));
            page(page)
                    .surface()
                    .focusedProperty()
                    .subscribe(
                            focused -> status.pseudoClassStateChanged(PseudoClass.getPseudoClass("captured"), focused));
            page(page)
                    .surface()
                    .focusedProperty()
                    .subscribe((before, focused) -> typedInto = focused ? model.machine() : typedInto);
            page(page)
                    .takesKeys()
                    .subscribe((before, takes) -> holdKeyboard(page(page).surface(), takes));
        }
        fullScreenButton = Controls.iconButton(
                Command.always("full-screen", Messages.get("console.fullScreen"), this::toggleFullScreen),
                Feather.MAXIMIZE);
        bar.getChildren().add(fullScreenButton);
        stack.setMinSize(0, 0);
        getChildren().add(stack);
        setMinSize(0, 0);
        model.windowInView.bind(Nodes.windowInView(this));
        model.inView.subscribe(shown -> {
            if (!shown) {
                leaveFullScreen();
            }
        });
    }

    @Override
    public Region tools() {
        return barHolder;
    }

    /** For a machine's own window, which then takes the size of the guest's screen. */
    public void drive(WindowFit fit) {
        fit.follow(screen.surface().wanted(), screen.surface().framed(), model.screen.scaling.resizesGuest);
        screen.addToSizeMenu(Controls.checkItem(
                Command.always("fit-window", Messages.get("console.fitWindow"), () -> {
                    boolean on = !fit.isOn().getValue();
                    if (on) {
                        model.screen.scaling.resizesGuest.set(false);
                    }
                    fit.setOn(on);
                }),
                fit.isOn()));
    }

    private ConsolePage page(ConsoleViewModel.Page page) {
        return requireNonNull(pages.get(page));
    }

    // Without this, the focus would move to a button when the console disconnects, and the next space would press it.
    private void holdKeyboard(Node surface, boolean takesKeys) {
        Node owner = surface.getScene() == null ? null : surface.getScene().getFocusOwner();
        if (!takesKeys && surface.equals(owner)) {

            stack.requestFocus();
        } else if (takesKeys && stack.equals(owner) && typedInto.equals(model.machine())) {
            surface.requestFocus();
        }
    }

    private void releaseKeyboard() {
        leaveFullScreen();
        fullScreenButton.requestFocus();
    }

    private void toggleFullScreen() {
        if (fullScreen != null) {
            releaseKeyboard();
            return;
        }
        Window home = getScene().getWindow();
        Stage stage = new Stage();
        fullScreen = stage;

        getChildren().setAll(List.of(Nodes.label(Messages.get("console.inFullScreen"), "muted")));
        StackPane root = new StackPane(stack, bar);
        root.getStylesheets().add(Themes.stylesheet("console"));
        // The bar appears when the pointer touches the top edge, or when the console releases the keyboard.
        root.getStyleClass().add("console-full-screen");
        StackPane.setAlignment(bar, Pos.TOP_CENTER);
        bar.setMaxHeight(USE_PREF_SIZE);
        Runnable hideBar =
                () -> bar.setVisible(!page(model.page.get()).surface().isFocused());
        root.addEventFilter(MouseEvent.MOUSE_MOVED, event -> {
            if (event.getSceneY() < EDGE) {
                bar.setVisible(true);
            } else if (event.getSceneY() > bar.getHeight()) {
                hideBar.run();
            }
        });
        root.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                releaseKeyboard();
            }
        });
        Scene scene = new Scene(root, home.getWidth(), home.getHeight());
        Themes.style(scene);
        stage.setScene(scene);
        stage.setTitle(Messages.get("console.fullScreenTitle"));
        stage.getIcons().add(Icons.logo());
        stage.setX(home.getX());
        stage.setY(home.getY());
        stage.setFullScreenExitKeyCombination(KeyCombination.NO_MATCH);
        stage.setFullScreenExitHint(Messages.get("console.fullScreenHint", model.settings.releaseKeysName()));
        stage.setFullScreen(true);
        stage.setOnHidden(event -> leaveFullScreen());
        scene.focusOwnerProperty()
                .subscribe((before, owner) ->
                        bar.setVisible(!page(model.page.get()).surface().equals(owner)));
        stage.show();
        Node surface = page(model.page.get()).surface();
        (surface.isFocusTraversable() ? surface : fullScreenButton).requestFocus();
    }

    private void leaveFullScreen() {
        Stage stage = fullScreen;
        if (stage != null) {
            fullScreen = null;
            // Move the focus first: a node that is removed from a closing window would still report that it is focused.
            stage.getScene().getRoot().requestFocus();
            stage.close();
            bar.setVisible(true);
            barHolder.getChildren().setAll(List.of(bar));
            getChildren().setAll(List.of(stack));
        }
    }
}
