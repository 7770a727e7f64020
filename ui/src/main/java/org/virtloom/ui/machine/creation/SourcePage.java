package org.virtloom.ui.machine.creation;

import java.util.Map;
import javafx.beans.property.StringProperty;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FileDrops;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** The wizard's first page: a card for each source, and beside them the fields of the chosen one. */
final class SourcePage extends HBox {
    private static final int ROWS = 4;
    private static final int DOWNLOAD_ROWS = 10;

    SourcePage(SourceViewModel source) {
        getStyleClass().add("source-page");
        ChoiceList downloads = new ChoiceList("downloads", source.download.list, DOWNLOAD_ROWS).shrinking();
        Region fields = CreatorWizard.page(
                source.page,
                Map.of(
                        source.system.field,
                                searched(
                                        "os-search",
                                        Messages.get("creation.searchOs"),
                                        source.system.search,
                                        new ChoiceList("systems", source.system.field, ROWS)),
                        source.image.found, new ChoiceList("found-images", source.image.found, ROWS).shrinking(),
                        source.download.list,
                                searched(
                                        "download-search",
                                        Messages.get("download.search"),
                                        source.download.search,
                                        downloads)));
        getChildren().addAll(cards(source), Nodes.growing(new VBox(10, target(source.target), Nodes.growing(fields))));
        focusedProperty().subscribe((before, focused) -> {
            if (focused) {
                fields.requestFocus();
            }
        });
        FileDrops.onto(this, source::open);
    }

    private static Region target(TargetHost target) {
        FormGrid grid = Nodes.styled(new FormGrid(), "wizard-fields");
        grid.setLeastCaptionWidth(CreatorWizard.CAPTION_WIDTH);
        Region architecture = Nodes.row(
                Nodes.unshrinkable(Nodes.label(target.platform.label(), "muted")), FieldControls.of(target.platform));
        grid.addField(
                target.field.label(),
                Nodes.row(
                        Nodes.growing(FieldControls.of(target.field)),
                        Nodes.shownWhen(target.platform.shown(), architecture)));
        return grid;
    }

    private static Region cards(SourceViewModel source) {
        ToggleGroup group = new ToggleGroup();
        VBox cards = Nodes.unshrinkable(Nodes.styled(new VBox(), "source-cards"));
        for (SourceKind kind : SourceKind.values()) {
            VBox words = new VBox(
                    Nodes.label(Messages.of("creation.method", kind), "source-title"),
                    Nodes.label(Messages.of("creation.about", kind), "muted", "small-text"));
            ToggleButton card = Nodes.named(
                    "source-" + Words.of(kind),
                    Nodes.styled(new ToggleButton("", Nodes.row(Icons.of(iconOf(kind)), words)), "source-card"));
            card.setAccessibleText(Messages.of("creation.method", kind));
            card.setAccessibleHelp(Messages.of("creation.about", kind));
            card.setMaxWidth(Double.MAX_VALUE);
            card.setToggleGroup(group);
            source.kind.subscribe(chosen -> card.setSelected(chosen == kind));
            card.selectedProperty().subscribe((before, selected) -> {
                if (selected) {
                    source.kind.set(kind);
                }
            });
            // Otherwise a second click would deselect the card.
            card.setOnAction(event -> card.setSelected(true));
            cards.getChildren().add(Nodes.shownWhen(source.kinds.map(offered -> offered.contains(kind)), card));
        }
        return cards;
    }

    private static Region searched(String id, String prompt, StringProperty text, ChoiceList list) {
        TextField search = Nodes.named(id, new TextField());
        search.setPromptText(prompt);
        search.setAccessibleText(prompt);
        search.textProperty().bindBidirectional(text);
        return new VBox(4, search, list);
    }

    private static Ikon iconOf(SourceKind kind) {
        return switch (kind) {
            case ISO -> Feather.DISC;
            case DOWNLOAD -> Feather.DOWNLOAD;
            case IMPORT -> Feather.HARD_DRIVE;
            case CLOUD -> Feather.CLOUD;
            case TREE -> Feather.GLOBE;
            case NETWORK -> Feather.SHARE_2;
            case NONE -> Feather.SQUARE;
            case CONTAINER -> Feather.BOX;
            case XML -> Feather.CODE;
        };
    }
}
