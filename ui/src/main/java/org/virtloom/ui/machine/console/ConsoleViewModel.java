package org.virtloom.ui.machine.console;

import java.util.Optional;
import java.util.UUID;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.power.LifecycleViewModel;
import org.virtloom.ui.settings.SettingsStore;

/** The Console tab: a screen and a serial terminal, of which only the one in view is connected. */
public final class ConsoleViewModel {
    /** A page of the tab. */
    enum Page {
        SCREEN,
        SERIAL
    }

    final ObjectProperty<Page> page = new SimpleObjectProperty<>(Page.SCREEN);
    final BooleanProperty windowInView = new SimpleBooleanProperty();
    final ObservableValue<Boolean> inView;
    final ConsoleSettings settings;
    final ScreenViewModel screen;
    final SerialViewModel serial;

    private final ConfigViewModel config;
    private Optional<UUID> pageChosenFor = Optional.empty();

    public ConsoleViewModel(
            Editor editor,
            LifecycleViewModel lifecycle,
            Prompts prompts,
            SettingsStore store,
            ObservableValue<Boolean> showing) {
        settings = new ConsoleSettings(store);
        config = editor.config();
        inView = Bindings.createBooleanBinding(() -> showing.getValue() && windowInView.get(), showing, windowInView);
        config.changed().listen(this::choosePage);
        choosePage();
        screen = new ScreenViewModel(editor, lifecycle, prompts, settings, shows(Page.SCREEN));
        serial = new SerialViewModel(editor, lifecycle, prompts, shows(Page.SERIAL));
    }

    ObservableValue<Boolean> hasScreen() {
        return config.selection().has(GuestKind.Feature.SCREEN);
    }

    /** It stays the same across a restart or a migration. */
    Optional<UUID> machine() {
        return config.selection().get().map(machine -> machine.domain().uuid());
    }

    private ObservableValue<Boolean> shows(Page which) {
        return Bindings.createBooleanBinding(() -> inView.getValue() && page.get() == which, inView, page);
    }

    // Each machine opens on its screen if it has one, so that browsing the list does not open serial ports.
    private void choosePage() {
        Optional<UUID> selected = machine();
        config.current().filter(xml -> !selected.equals(pageChosenFor)).ifPresent(xml -> {
            pageChosenFor = selected;
            boolean textOnly = !GuestKind.of(xml).has(GuestKind.Feature.SCREEN)
                    || (Graphics.best(xml).isEmpty() && !SerialPort.allOf(xml).isEmpty());
            page.set(textOnly ? Page.SERIAL : Page.SCREEN);
        });
    }
}
