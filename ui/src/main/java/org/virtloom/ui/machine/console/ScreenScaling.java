package org.virtloom.ui.machine.console;

import java.util.Optional;
import java.util.UUID;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;

/** How a guest's screen and the window are matched. Each choice is remembered. */
final class ScreenScaling {
    /** Whether one guest pixel is one physical pixel. Otherwise the screen is scaled to fit. */
    final BooleanProperty actualSize = new SimpleBooleanProperty();

    /** Chosen for each machine, since only some guests can do it. */
    final BooleanProperty resizesGuest = new SimpleBooleanProperty();

    /** Whether fewer colours may be used while the connection is too slow. */
    final BooleanProperty fewerColours = new SimpleBooleanProperty();

    private final ConsoleSettings settings;
    private Optional<UUID> machine = Optional.empty();

    ScreenScaling(ConsoleSettings settings) {
        this.settings = settings;
        actualSize.set(settings.actualSize());
        actualSize.subscribe((before, actual) -> settings.setActualSize(actual));
        fewerColours.set(settings.fewerColours());
        fewerColours.subscribe((before, allowed) -> settings.setFewerColours(allowed));
        resizesGuest.subscribe((before, resizes) -> machine.ifPresent(uuid -> settings.setResizesGuest(uuid, resizes)));
    }

    void follow(UUID shown) {
        machine = Optional.of(shown);
        resizesGuest.set(settings.resizesGuest(shown));
    }
}
