package org.virtloom.ui.machine.backups;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.layout.StackPane;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Controls;

/** A list of backups and a second page. Each is built when first shown, and has the page switch in its button row. */
public final class BackupPages extends StackPane {
    /** The second page has the checkpoints for one machine, and the plans for all hosts. */
    public enum Page {
        BACKUPS,
        CHECKPOINTS,
        PLANS
    }

    /** Builds a page; {@code showing} says when it is in view. */
    public interface Factory {
        Node build(Page page, ObservableValue<Boolean> showing, Node pageSwitch);
    }

    private final ObjectProperty<Page> chosen = new SimpleObjectProperty<>(Page.BACKUPS);
    private final Map<Page, Node> built = new EnumMap<>(Page.class);

    public BackupPages(Page second, ObservableValue<Boolean> showing, Factory factory) {
        chosen.subscribe(page -> getChildren()
                .setAll(built.computeIfAbsent(
                        page,
                        unused -> factory.build(
                                page,
                                Bindings.createBooleanBinding(
                                        () -> showing.getValue() && chosen.get() == page, showing, chosen),
                                Controls.segments(
                                        "backup-page",
                                        List.of(Page.BACKUPS, second),
                                        each -> Messages.of("detail.page", each),
                                        chosen)))));
    }
}
