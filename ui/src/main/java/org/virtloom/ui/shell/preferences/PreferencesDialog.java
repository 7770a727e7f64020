package org.virtloom.ui.shell.preferences;

import java.util.List;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.settings.Preferences;

/** The Preferences dialog. */
public final class PreferencesDialog {
    private PreferencesDialog() {}

    public static void show(Dialogs dialogs, PreferencesViewModel model) {
        FormGrid form = new FormGrid();
        form.addField(
                Messages.get("settings.theme"),
                Controls.segments(
                        "theme",
                        List.of(Preferences.Theme.values()),
                        theme -> Messages.of("settings.theme", theme),
                        model.theme));
        form.addField(
                Messages.get("settings.poll"),
                Controls.choice(
                        "poll",
                        model.pollChoices(),
                        seconds -> Messages.count("settings.seconds", seconds),
                        model.pollSeconds));
        form.addField(
                Messages.get("settings.doubleClick"),
                Controls.choice(
                        "double-click",
                        List.of(Preferences.DoubleClick.values()),
                        opens -> Messages.of("settings.doubleClick", opens),
                        model.doubleClick));
        form.addField(
                Messages.get("settings.releaseKeys"),
                Controls.choice(
                        "release-keys",
                        List.of(Preferences.ReleaseKeys.values()),
                        keys -> Messages.of("settings.releaseKeys", keys),
                        model.releaseKeys));
        dialogs.inform(
                Messages.get("settings.title"),
                Nodes.styled(
                        new VBox(
                                form,
                                Controls.checkBox("show-titles", Messages.get("settings.showTitles"), model.showTitles),
                                Controls.checkBox(
                                        "confirm-destructive",
                                        Messages.get("settings.confirm"),
                                        model.confirmDestructive)),
                        "stack"));
    }
}
