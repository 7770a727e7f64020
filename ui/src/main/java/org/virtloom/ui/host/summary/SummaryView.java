package org.virtloom.ui.host.summary;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.performance.ChartCard;
import org.virtloom.ui.machine.performance.ChartData;
import org.virtloom.ui.machine.performance.Scale;

/** A host's Summary page. */
public final class SummaryView extends StackPane {
    private static final int CARD_WIDTH = 400;
    private static final int CHART_HEIGHT = 160;

    public SummaryView(SummaryViewModel model) {
        getStylesheets().add(Themes.stylesheet("performance"));
        VBox checks = Nodes.named("readiness", new VBox(8));
        model.readiness()
                .subscribe(findings -> checks.getChildren()
                        .setAll(findings.stream().map(ChecklistView::row).toList()));
        Cards cards = new Cards(CARD_WIDTH);
        cards.getChildren()
                .addAll(
                        chart("host-cpu", Messages.get("host.cpu"), Scale.PERCENT, model.load.cpu()),
                        chart("host-memory", Messages.get("host.memory"), Scale.BYTES, model.load.memory()),
                        Cards.card(title(Messages.get("host.committed")), facts("host-committed", model.commitment())),
                        Cards.card(title(Messages.get("host.readiness")), checks),
                        Cards.card(
                                Nodes.row(
                                        title(Messages.get("host.system")),
                                        Nodes.spacer(),
                                        Controls.explained(model.suspend(), Feather.MOON, "small", "flat")),
                                facts("host-about", model.about())),
                        Cards.card(
                                title(Messages.get("host.processors")), facts("host-processors", model.processors())));
        getChildren().add(new BlankView(model.blank(), Nodes.scrolling(cards)));
    }

    private static Label title(String text) {
        return Nodes.label(text, "panel-title");
    }

    private static Region chart(String id, String title, Scale scale, ObservableValue<ChartData> data) {
        ChartCard card = Nodes.named(id, new ChartCard(title, scale, data));
        card.setPrefHeight(CHART_HEIGHT);
        return card;
    }

    private static Region facts(String id, ObservableValue<List<SummaryViewModel.Fact>> facts) {
        VBox holder = Nodes.named(id, new VBox());
        facts.subscribe(all -> {
            FormGrid grid = new FormGrid();
            all.forEach(fact -> grid.addField(
                    fact.caption(), Double.isNaN(fact.share()) ? Nodes.paragraph(fact.text()) : bar(fact)));
            grid.alignCaptionsToTop();
            holder.getChildren().setAll(grid);
        });
        return holder;
    }

    private static Region bar(SummaryViewModel.Fact fact) {
        ProgressBar bar = Nodes.styled(new ProgressBar(Math.min(1, fact.share())), "usage-bar");
        bar.setAccessibleText(fact.caption());
        Nodes.setTone(bar, fact.share() > 1 ? Tone.WARNING : Tone.NEUTRAL);
        return Nodes.row(Nodes.unshrinkable(Nodes.label(fact.text())), Nodes.spacer(), bar);
    }
}
