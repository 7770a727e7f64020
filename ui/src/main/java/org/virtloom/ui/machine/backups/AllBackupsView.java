package org.virtloom.ui.machine.backups;

import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.TextField;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;

/** The backups of all hosts. */
public final class AllBackupsView extends VBox {
    private static final int SEARCH_WIDTH = 150;

    public AllBackupsView(AllBackupsViewModel model, Node pageSwitch) {
        TextField search = Nodes.named("backup-search", Nodes.styled(new TextField(), "small"));
        search.setPromptText(Messages.get("backups.search"));
        search.setAccessibleText(Messages.get("backups.search"));
        search.setPrefWidth(SEARCH_WIDTH);
        search.textProperty().bindBidirectional(model.search);
        MenuButton open = Nodes.named(
                "open-backups",
                Nodes.styled(
                        new MenuButton(
                                Messages.get("backups.action.open"),
                                Icons.of(Feather.FOLDER),
                                Controls.menuItem(model.openFolder),
                                Controls.menuItem(model.openLocal)),
                        "flat",
                        "small"));
        Region bar = Controls.actionBar(
                model.refresh,
                Stream.of(Stream.of(pageSwitch), BackupTable.buttons(model.list), Stream.<Node>of(open, search))
                        .flatMap(Function.identity())
                        .toArray(Node[]::new));
        Label problems = Nodes.paragraph("");
        problems.textProperty().bind(model.changed.changes().map(unused -> model.problems()));
        BlankView body =
                new BlankView(model.changed.changes().map(unused -> model.blank()), new BackupTable(model.list, true));
        body.setMinHeight(0);
        setId("all-backups");
        getChildren()
                .addAll(
                        bar,
                        Nodes.shownWhen(
                                problems.textProperty().isNotEmpty(), NoticesView.banner(Tone.WARNING, problems)),
                        Nodes.growing(body));
    }
}
