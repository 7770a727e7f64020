package org.virtloom.ui.machine.console;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.console.KeyLayout;
import org.virtloom.model.console.NamedKey;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;

/** The graphical console with its controls. */
final class ScreenPage implements ConsolePage {
    private final ScreenViewModel model;
    private final ScreenSurface surface;
    private final VBox content;
    private final SharingControls sharing;
    private final MenuButton size = Nodes.named("size-menu", Nodes.unshrinkable(new MenuButton()));

    ScreenPage(ScreenViewModel model, Runnable onRelease) {
        this.model = model;
        surface = new ScreenSurface(model, onRelease);
        sharing = new SharingControls(model);
        sharing.acceptDrops(surface);
        Label note = Nodes.paragraph("");
        note.textProperty().bind(model.derive(model::fallbackNote));
        Node fallback = Nodes.named(
                "console-fallback",
                Nodes.shownWhen(
                        note.textProperty().isNotEmpty(),
                        NoticesView.banner(
                                Tone.ACCENT,
                                note,
                                Nodes.shownWhen(
                                        model.derive(() -> !model.otherWays.vncAwaitsRestart()),
                                        Controls.explained(model.otherWays.addVnc("add-vnc"), Feather.PLUS, "small")),
                                Nodes.shownWhen(
                                        model.derive(model.otherWays::vncAwaitsRestart),
                                        Controls.explained(
                                                model.otherWays.shutDownAndStart(), Feather.REFRESH_CW, "small")))));
        VBox problem = Nodes.named("console-problem", new VBox());
        model.problem()
                .subscribe(current -> problem.getChildren()
                        .setAll(current.stream().map(this::dismissable).toList()));
        content = new VBox(
                fallback,
                sharing.hint(),
                problem,
                Nodes.growing(ConsolePage.orBlank(model.derive(model::blank), surface.framed())));
    }

    @Override
    public Region content() {
        return content;
    }

    @Override
    public ScreenSurface surface() {
        return surface;
    }

    @Override
    public ObservableValue<Boolean> takesKeys() {
        return model.derive(() -> model.inputObstacle().isEmpty());
    }

    @Override
    public ObservableValue<String> status() {
        ObservableValue<String> idle = model.derive(() -> model.isViewOnly()
                ? Messages.get("console.viewOnly")
                : model.inputObstacle().isEmpty() ? Messages.get("console.clickToType") : "");
        return Bindings.createStringBinding(
                () -> {
                    if (model.keyboard.typing().getValue()) {
                        return Messages.get("console.typing");
                    }
                    return !surface.isFocused()
                            ? idle.getValue()
                            : model.relative().getValue()
                                    ? Messages.get("console.capturedWithMouse", model.settings.releaseKeysName())
                                    : Messages.get("console.captured", model.settings.releaseKeysName());
                },
                idle,
                surface.focusedProperty(),
                model.relative(),
                model.keyboard.typing());
    }

    @Override
    public List<Node> controls() {
        fillSizeMenu();
        return List.of(
                monitors(),
                keysMenu(),
                size,
                sharing.menu(),
                Controls.iconButton(model.saveScreenshot(this::chooseFile), Feather.CAMERA));
    }

    private MenuButton keysMenu() {
        MenuButton keys =
                Nodes.named("send-key-menu", Nodes.unshrinkable(new MenuButton(Messages.get("console.sendKey"))));
        Menu terminals = submenu("virtual-terminals", Messages.get("console.keys.ctrlAlt", "F1 … F12"));
        Menu functions = submenu("function-keys", "F1 … F12");
        for (int number = 1; number <= 12; number++) {
            NamedKey key = NamedKey.valueOf("F" + number);
            terminals
                    .getItems()
                    .add(Controls.menuItem(model.sendKeys(
                            "ctrl-alt-f" + number,
                            Messages.get("console.keys.ctrlAlt", key),
                            NamedKey.CONTROL,
                            NamedKey.ALT,
                            key)));
            functions.getItems().add(Controls.menuItem(model.sendKeys("f" + number, key.name(), key)));
        }
        Stream.of(
                        model.sendKeys(
                                "ctrl-alt-del",
                                Messages.get("console.keys.ctrlAltDel"),
                                NamedKey.CONTROL,
                                NamedKey.ALT,
                                NamedKey.DELETE),
                        model.sendKeys(
                                "ctrl-alt-backspace",
                                Messages.get("console.keys.ctrlAltBackspace"),
                                NamedKey.CONTROL,
                                NamedKey.ALT,
                                NamedKey.BACK_SPACE),
                        model.sendKeys("alt-tab", Messages.get("console.keys.altTab"), NamedKey.ALT, NamedKey.TAB),
                        model.sendKeys("alt-f4", Messages.get("console.keys.altF4"), NamedKey.ALT, NamedKey.F4),
                        model.sendKeys("super", Messages.get("console.keys.super"), NamedKey.WINDOWS),
                        model.sendKeys("print-screen", Messages.get("console.keys.printScreen"), NamedKey.PRINTSCREEN))
                .forEach(command -> keys.getItems().add(Controls.menuItem(command)));
        Menu layouts = submenu("layouts", Messages.get("console.layouts"));
        for (KeyLayout layout : KeyLayout.values()) {
            layouts.getItems()
                    .add(Controls.checkItem(
                            Command.always(
                                    "layout-" + Words.of(layout),
                                    layout.words().toString(),
                                    () -> model.layout.set(layout)),
                            model.layout.isEqualTo(layout)));
        }
        Command type = model.typeClipboard(ScreenSurface::clipboardText);
        keys.getItems()
                .addAll(
                        terminals,
                        functions,
                        new SeparatorMenuItem(),
                        Controls.menuItem(new Command(type.id(), type.label(), type.obstacle(), () -> {
                            surface.requestFocus();
                            type.run();
                        })),
                        layouts,
                        sharing.enableClipboardItem());

        return keys;
    }

    private void fillSizeMenu() {
        size.textProperty()
                .bind(surface.scale()
                        .map(scale -> scale.doubleValue() > 0
                                ? Messages.get("console.percent", Math.round(scale.doubleValue() * 100))
                                : Messages.get("console.size")));
        size.setAccessibleText(Messages.get("console.size"));
        size.setTooltip(new Tooltip(Messages.get("console.size")));
        size.getItems()
                .addAll(
                        Controls.checkItem(
                                Command.always(
                                        "fit", Messages.get("console.fit"), () -> model.scaling.actualSize.set(false)),
                                model.scaling.actualSize.not()),
                        Controls.checkItem(
                                Command.always(
                                        "actual-size",
                                        Messages.get("console.actualSize"),
                                        () -> model.scaling.actualSize.set(true)),
                                model.scaling.actualSize),
                        new SeparatorMenuItem(),
                        Controls.checkItem(
                                new Command(
                                        "resize-guest",
                                        Messages.get("console.resizeGuest"),
                                        model.derive(model::inputObstacle),
                                        () -> model.scaling.resizesGuest.set(!model.scaling.resizesGuest.get())),
                                model.scaling.resizesGuest),
                        Controls.shownWhen(
                                model.derive(model::isDistantVnc),
                                Controls.checkItem(
                                        Command.always(
                                                "fewer-colours",
                                                Messages.get("console.fewerColours"),
                                                () -> model.scaling.fewerColours.set(
                                                        !model.scaling.fewerColours.get())),
                                        model.scaling.fewerColours)));
    }

    void addToSizeMenu(MenuItem item) {
        size.getItems().add(item);
    }

    private Node monitors() {
        HBox tabs = Nodes.unshrinkable(Nodes.row());
        model.monitorCount.subscribe(count -> tabs.getChildren()
                .setAll(
                        count < 2
                                ? List.of()
                                : List.of(
                                        Nodes.label(Messages.get("console.monitor"), "muted"),
                                        Controls.segments(
                                                "monitors",
                                                IntStream.range(0, count)
                                                        .boxed()
                                                        .toList(),
                                                number -> Integer.toString(number + 1),
                                                model.monitor))));
        return Nodes.shownWhen(
                model.monitorCount.flatMap(
                        count -> model.derive(() -> count > 1 && model.blank().isEmpty())),
                tabs);
    }

    private static Menu submenu(String id, String title) {
        Menu menu = new Menu(title);
        menu.setId("menu-" + id);
        return menu;
    }

    private Node dismissable(Failure problem) {
        HBox banner = NoticesView.banner(problem);
        banner.getChildren()
                .add(Controls.iconButton(
                        Command.always(
                                "dismiss",
                                Messages.get("common.dismiss"),
                                () -> model.problem().set(Optional.empty())),
                        Feather.X));
        return banner;
    }

    private Optional<Path> chooseFile(String suggestedName) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(Messages.get("console.saveScreenshot"));
        chooser.setInitialFileName(suggestedName);
        return Optional.ofNullable(chooser.showSaveDialog(content.getScene().getWindow()))
                .map(File::toPath);
    }
}
