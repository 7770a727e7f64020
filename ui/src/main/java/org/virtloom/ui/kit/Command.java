package org.virtloom.ui.kit;

import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;

/**
 * Something the user can ask for.
 *
 * @param id names the control, for styles and tests
 * @param obstacle why it cannot be done now; empty when it can
 */
public record Command(String id, String label, ObservableValue<String> obstacle, Runnable action) {
    public static Command always(String id, String label, Runnable action) {
        return new Command(id, label, new SimpleStringProperty(""), action);
    }

    public void run() {
        if (obstacle.getValue().isEmpty()) {
            action.run();
        }
    }
}
