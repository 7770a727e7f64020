package org.virtloom.ui.shell;

import java.util.List;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.image.ImageView;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.activity.ActivityCommands;
import org.virtloom.ui.fleet.jobs.JobDrawerViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Version;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.shell.preferences.ClearChartsViewModel;
import org.virtloom.ui.shell.preferences.PreferencesDialog;
import org.virtloom.ui.shell.preferences.PreferencesViewModel;

/** The menus and items that both kinds of window have. */
final class Menus {
    private Menus() {}

    @SafeVarargs
    static Menu menu(String id, String title, List<MenuItem>... groups) {
        Menu menu = new Menu(title);
        menu.setId(id);
        for (List<MenuItem> group : groups) {
            if (!menu.getItems().isEmpty()) {
                menu.getItems().add(new SeparatorMenuItem());
            }
            menu.getItems().addAll(group);
        }
        return menu;
    }

    static MenuItem item(String id, String label, String shortcut, Runnable action) {
        return Controls.menuItem(Command.always(id, label, action), shortcut);
    }

    static MenuItem preferences(Services services, Dialogs dialogs) {
        return item(
                "preferences",
                Messages.get("shell.preferences"),
                "Shortcut+Comma",
                () -> PreferencesDialog.show(
                        dialogs,
                        new PreferencesViewModel(services.settings()),
                        new ClearChartsViewModel(services.charts(), dialogs),
                        ActivityCommands.clear(services.fleet().activity(), dialogs, services.notices())));
    }

    static MenuItem quit(Services services, Dialogs dialogs) {
        return item(
                "quit",
                Messages.get("shell.quit"),
                "Shortcut+Q",
                () -> services.quitGuard(dialogs).attempt(services.windows()::quit));
    }

    /**
     * Closing the last window quits. {@code unapplied} has the warnings about edits in this window that would be lost.
     */
    static void close(Stage stage, Services services, Dialogs dialogs, List<String> unapplied) {
        if (services.windows().isLast()) {
            services.quitGuard(dialogs).attempt(stage::close);
        } else if (unapplied.isEmpty()) {
            stage.close();
        } else {
            dialogs.confirm(
                    new Prompts.Question(
                            Messages.get("shell.discard.title"),
                            String.join("\n\n", unapplied),
                            Messages.get("shell.discard.button")),
                    stage::close);
        }
    }

    static void guardClosing(Stage stage, Runnable close) {
        stage.setOnCloseRequest(event -> {
            event.consume();
            close.run();
        });
    }

    static MenuItem jobs(JobDrawerViewModel drawer) {
        MenuItem item = Controls.checkItem(drawer.toggle(), drawer.open());
        item.setAccelerator(KeyCombination.valueOf("Shortcut+J"));
        return item;
    }

    static MenuItem about(Services services, Dialogs dialogs) {
        return Controls.menuItem(Command.always("about", Messages.get("shell.about"), () -> {
            ImageView logo = new ImageView(Icons.logo());
            logo.setFitWidth(56);
            logo.setFitHeight(56);
            FormGrid places = new FormGrid();
            places.addField(
                    Messages.get("shell.aboutAliases"),
                    Nodes.label(services.fleet().config().file().toString()));
            places.addField(
                    Messages.get("shell.aboutSettings"),
                    Nodes.label(services.folders().settingsFile().toString()));
            places.addField(
                    Messages.get("shell.aboutLogs"),
                    Nodes.label(services.folders().state().toString()));
            VBox name = new VBox(
                    4, Nodes.label(Version.line(), "title-3"), Nodes.label(Messages.get("shell.tagline"), "muted"));
            dialogs.inform(
                    Messages.get("shell.about"), Nodes.styled(new VBox(new HBox(14, logo, name), places), "stack"));
        }));
    }
}
