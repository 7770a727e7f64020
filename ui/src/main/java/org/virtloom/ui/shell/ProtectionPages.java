package org.virtloom.ui.shell;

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

/** The Snapshots tab's two pages. Each is built when first shown, and puts the switch in its own row of buttons. */
final class ProtectionPages extends StackPane {
    /** A page of the tab. */
    enum Page {
        SNAPSHOTS,
        BACKUPS
    }

    /** Builds a page; {@code showing} says when it is in view. */
    interface Factory {
        Node build(Page page, ObservableValue<Boolean> showing, Node pageSwitch);
    }

    private final ObjectProperty<Page> chosen = new SimpleObjectProperty<>(Page.SNAPSHOTS);
    private final Map<Page, Node> built = new EnumMap<>(Page.class);

    ProtectionPages(ObservableValue<Boolean> showing, Factory factory) {
        chosen.subscribe(page -> getChildren()
                .setAll(built.computeIfAbsent(
                        page,
                        unused -> factory.build(
                                page,
                                Bindings.createBooleanBinding(
                                        () -> showing.getValue() && chosen.get() == page, showing, chosen),
                                Controls.segments(
                                        "protection-page",
                                        List.of(Page.values()),
                                        each -> Messages.of("detail.page", each),
                                        chosen)))));
    }
}
