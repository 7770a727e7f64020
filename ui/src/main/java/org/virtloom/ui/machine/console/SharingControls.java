package org.virtloom.ui.machine.console;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.CustomMenuItem;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.Slider;
import javafx.scene.control.Tooltip;
import javafx.scene.input.DragEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.FileChooser;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;

/** The Share menu of a SPICE console, the hint above the screen, and dropping files on the screen. */
final class SharingControls {
    private final ScreenViewModel model;
    private final SharingViewModel sharing;

    SharingControls(ScreenViewModel model) {
        this.model = model;
        sharing = model.sharing;
    }

    Node hint() {
        VBox holder = Nodes.named("console-hint", new VBox());
        // Rebuild only when the text changes, so that the buttons are not replaced during a click.
        StringProperty words = new SimpleStringProperty("");
        words.subscribe((before, after) -> holder.getChildren()
                .setAll(model.hints.current().stream().map(this::banner).toList()));
        model.derive(() -> model.hints.current().map(DisplayHints.Hint::text).orElse(""))
                .subscribe(words::set);
        return holder;
    }

    MenuItem enableClipboardItem() {
        return Controls.shownWhen(
                model.derive(model.hints::lacksAgentChannel), Controls.menuItem(model.hints.enableClipboard()));
    }

    void acceptDrops(Node screen) {
        screen.addEventHandler(DragEvent.DRAG_OVER, event -> {
            if (event.getDragboard().hasFiles() && sharing.isAvailable() && !model.isViewOnly()) {
                event.acceptTransferModes(TransferMode.COPY);
                event.consume();
            }
        });
        screen.addEventHandler(DragEvent.DRAG_DROPPED, event -> {
            sharing.send(paths(event.getDragboard().getFiles()));
            event.setDropCompleted(true);
            event.consume();
        });
    }

    Node menu() {
        MenuButton menu =
                Nodes.named("share-menu", Nodes.unshrinkable(Nodes.styled(new MenuButton(), "flat", "no-arrow")));
        menu.setTooltip(new Tooltip());
        menu.getTooltip().textProperty().bind(menu.accessibleTextProperty());
        ObservableValue<Boolean> listening = model.derive(sharing::isMicrophoneOn);
        listening.subscribe(on -> {
            menu.setGraphic(Icons.of(on ? Feather.MIC : Feather.SHARE_2));
            menu.setAccessibleText(on ? Messages.get("sharing.sound.microphoneOn") : Messages.get("sharing.menu"));
        });
        List<MenuItem> fixed = List.of(
                Controls.menuItem(sharing.sendFiles(() -> chooseFiles(menu))),
                new SeparatorMenuItem(),
                Controls.checkItem(sharing.mute(), sharing.muted),
                volume(),
                Controls.checkItem(sharing.microphone(), listening),
                Controls.shownWhen(
                        model.derive(model.hints::lacksSpiceDevices), Controls.menuItem(model.hints.addSpiceDevices())),
                new SeparatorMenuItem());
        menu.getItems().setAll(fixed);
        menu.addEventHandler(MenuButton.ON_SHOWING, event -> {
            menu.getItems().retainAll(fixed);
            menu.getItems().addAll(usbItems());
        });
        return Nodes.shownWhen(model.derive(sharing::isAvailable), menu);
    }

    private List<MenuItem> usbItems() {
        List<SharingViewModel.UsbChoice> choices = sharing.usbChoices();
        MenuItem heading = new MenuItem(choices.isEmpty() ? sharing.usbNote() : Messages.get("sharing.usb.heading"));
        heading.setId("menu-usb");
        heading.setDisable(true);
        return Stream.concat(Stream.of(heading), choices.stream().map(choice -> {
                    MenuItem item = Controls.checkItem(choice.toggle(), new SimpleBooleanProperty(choice.shared()));
                    item.setMnemonicParsing(false);
                    return item;
                }))
                .toList();
    }

    private MenuItem volume() {
        Slider slider = Nodes.named("volume", Nodes.growing(new Slider(0, 100, 100)));
        slider.setAccessibleText(Messages.get("sharing.sound.volume"));
        slider.valueProperty().bindBidirectional(sharing.volume);
        CustomMenuItem item = new CustomMenuItem(
                Nodes.styled(Nodes.row(new Label(Messages.get("sharing.sound.volume")), slider), "volume-row"), false);
        // A menu does not pass key events to the controls inside an item.
        item.parentPopupProperty().subscribe(popup -> {
            if (popup != null) {
                popup.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
                    if (event.getCode() == KeyCode.LEFT) {
                        slider.decrement();
                        event.consume();
                    } else if (event.getCode() == KeyCode.RIGHT) {
                        slider.increment();
                        event.consume();
                    }
                });
            }
        });
        return Controls.shownWhen(model.derive(sharing::hasSound), item);
    }

    private Node banner(DisplayHints.Hint hint) {
        HBox banner = NoticesView.banner(hint.tone(), Nodes.paragraph(hint.text()));
        hint.commands().forEach(command -> banner.getChildren().add(Controls.button(command, "small")));
        banner.getChildren().add(Controls.iconButton(model.hints.hide(hint), Feather.X));
        return banner;
    }

    private static List<Path> chooseFiles(Node owner) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(Messages.get("sharing.files.choose"));
        return paths(chooser.showOpenMultipleDialog(owner.getScene().getWindow()));
    }

    private static List<Path> paths(@Nullable List<File> files) {
        return files == null ? List.of() : files.stream().map(File::toPath).toList();
    }
}
