package org.virtloom.ui.machine.detail;

import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.table.StateBadge;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;

/** A machine's heading and tabs. A tab is built when it is first shown. */
public final class DetailView extends StackPane {
    /** Builds a tab's content; {@code showing} says when it is in view. */
    public interface TabFactory {
        Node build(DetailTab tab, ObservableValue<Boolean> showing);
    }

    public DetailView(DetailViewModel model, TabFactory factory, Command resume, Node... actions) {
        Label name = Nodes.named("detail-name", Nodes.label("", "title-4"));
        StateBadge state = Nodes.unshrinkable(new StateBadge());
        Label host = Nodes.label("", "muted");
        host.setGraphic(Icons.of(Feather.SERVER));
        TabPane tabs = Nodes.named("tabs", Nodes.styled(new TabPane(), "dense"));
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        for (DetailTab kind : DetailTab.values()) {
            Tab tab = new Tab(Messages.of("detail.tab", kind));
            tab.setId("tab-" + kind.word());
            tabs.getTabs().add(tab);
        }
        Runnable buildShownTab = () -> {
            Tab tab = tabs.getTabs().get(model.tab().get().position());
            if (tab.getContent() == null && model.selection().get().isPresent()) {
                tab.setContent(factory.build(model.tab().get(), tab.selectedProperty()));
            }
        };
        model.tab().subscribe(kind -> {
            tabs.getSelectionModel().select(kind.position());
            buildShownTab.run();
        });
        tabs.getSelectionModel()
                .selectedIndexProperty()
                .subscribe(index -> model.tab().set(List.of(DetailTab.values()).get(index.intValue())));
        model.selection()
                .changed()
                .changes()
                .subscribe(unused -> model.selection().get().ifPresent(machine -> {
                    name.setText(machine.label());
                    state.show(machine.stateText());
                    host.setText(
                            machine.host().entry().isSimulated()
                                    ? Messages.get(
                                            "detail.simulatedHost",
                                            machine.host().name())
                                    : machine.host().name());
                    buildShownTab.run();
                }));
        HBox heading = Nodes.styled(Nodes.row(name, state, host, Nodes.spacer()), "detail-heading");
        heading.getChildren().addAll(actions);
        Label ioError = Nodes.paragraph("");
        ioError.textProperty().bind(model.ioError());
        Node banner = Nodes.named(
                "io-error",
                Nodes.shownWhen(
                        model.ioError().map(text -> !text.isEmpty()),
                        NoticesView.banner(Tone.BAD, ioError, Controls.button(resume, "small"))));
        getChildren().add(new BlankView(model.blank(), new VBox(banner, heading, Nodes.growing(tabs))));
        setMinHeight(0);
    }
}
