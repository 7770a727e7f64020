package org.virtloom.tests.window;

import javafx.scene.input.KeyCode;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.shell.TabAction;

/** Runs actions by their names in the palette. */
record PaletteSteps(App app) {
    void run(TabAction action) {
        run(Messages.of("actions.label", action));
    }

    void run(String label) {
        search(label.replace("…", ""));
        app.awaitText("#palette", label);
        app.robot.type(KeyCode.ENTER);
    }

    void search(String words) {
        app.runMenuItem("palette");
        app.fill("#palette-text", words);
    }
}
