package org.virtloom.ui.machine.console;

import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.Region;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;

/** The serial console with its controls. */
final class SerialPage implements ConsolePage {
    private final SerialViewModel model;
    private final ConsoleSettings settings;
    private final TerminalSurface surface;
    private final BlankView content;

    SerialPage(SerialViewModel model, ConsoleSettings settings, Runnable onRelease) {
        this.settings = settings;
        this.model = model;
        surface = new TerminalSurface(model);
        TerminalKeyboard.install(surface, settings, onRelease);
        surface.accessibleHelpProperty()
                .bind(surface.focusedProperty()
                        .map(unused -> Messages.get("console.captured", settings.releaseKeysName())));
        content = ConsolePage.orBlank(model.derive(model::blank), surface);
        ContextMenu menu = new ContextMenu(items());
        surface.setOnContextMenuRequested(
                event -> menu.show(surface.getScene().getWindow(), event.getScreenX(), event.getScreenY()));
    }

    @Override
    public Region content() {
        return content;
    }

    @Override
    public Node surface() {
        return surface;
    }

    @Override
    public ObservableValue<Boolean> takesKeys() {
        return model.derive(() -> model.obstacle().isEmpty());
    }

    @Override
    public ObservableValue<String> status() {
        ObservableValue<String> idle =
                model.derive(() -> model.obstacle().isEmpty() ? Messages.get("console.serial.clickToType") : "");
        return Bindings.createStringBinding(
                () -> surface.isFocused()
                        ? Messages.get("console.captured", settings.releaseKeysName())
                        : idle.getValue(),
                idle,
                surface.focusedProperty());
    }

    @Override
    public List<Node> controls() {
        ComboBox<SerialPort> ports = Nodes.unshrinkable(
                Controls.choice("serial-port", model.ports, port -> port.label().toString(), model.port));
        ports.setAccessibleText(Messages.get("console.serial.port"));
        MenuButton edit = Nodes.named(
                "terminal-menu",
                Nodes.unshrinkable(new MenuButton(Messages.get("console.serial.edit"), null, items())));
        return List.of(Nodes.shownWhen(Bindings.isNotEmpty(model.ports), ports), edit);
    }

    private MenuItem[] items() {
        return new MenuItem[] {
            Controls.menuItem(surface.copy()),
            Controls.menuItem(surface.paste()),
            Controls.menuItem(surface.selectAll()),
            new SeparatorMenuItem(),
            Controls.menuItem(model.typeSize())
        };
    }
}
