package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.ProgressLine;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.kit.widgets.WizardDialog;
import org.virtloom.ui.machine.editing.FactsView;

/** The pages of the new-machine wizard. */
final class CreatorWizard {
    static final int CAPTION_WIDTH = 136;

    private static final int NARROWEST_COLUMN = 300;

    private CreatorWizard() {}

    static Sheet show(Dialogs dialogs, SourceViewModel source, HardwareViewModel settings, ReviewViewModel review) {
        Runnable[] close = new Runnable[1];
        WizardDialog.Extra skip = new WizardDialog.Extra(
                new Command(
                        "skip-settings",
                        Messages.get("creation.skip"),
                        source.next().obstacle(),
                        () -> {}),
                () -> settings.isComplete() ? 2 : 1);
        Sheet sheet = WizardDialog.show(
                dialogs,
                Messages.get("creation.title"),
                List.of(
                        new WizardDialog.Step(
                                Messages.get("creation.page.source"),
                                new SourcePage(source),
                                source.next(),
                                () -> {},
                                Optional.of(skip)),
                        new WizardDialog.Step(
                                Messages.get("creation.page.settings"),
                                page(settings.page, Map.of()),
                                settings.next(),
                                () -> {
                                    review.abandon();
                                    settings.follow();
                                }),
                        new WizardDialog.Step(
                                Messages.get("creation.page.review"),
                                review(review, () -> close[0].run()),
                                review.create(),
                                review::prepare,
                                Optional.of(new WizardDialog.Extra(review.customise(), () -> 0)))),
                false,
                Themes.stylesheet("resources"));
        close[0] = sheet::close;
        // Hide Back and Cancel, so that the user does not expect them to stop the work, which has its own Cancel
        // button.
        review.running.subscribe((before, job) -> Stream.of("#wizard-back", "#cancel")
                .flatMap(id -> sheet.lookupAll(id).stream())
                .forEach(button -> button.setVisible(job.isEmpty())));
        return sheet;
    }

    static Region page(FieldGroup group, Map<Field, Region> editors) {
        FormGrid grid = new FormGrid();
        grid.setLeastCaptionWidth(CAPTION_WIDTH);
        group.fields.forEach(field -> grid.addField(
                field.kind() == Field.Kind.FLAG ? "" : field.label(),
                FormDialog.withRemark(
                        field,
                        editors.containsKey(field) ? editors.get(field) : FieldControls.of(field),
                        group.edited)));
        grid.alignCaptionsToTop();
        ScrollPane page = Nodes.scrolling(Nodes.styled(grid, "wizard-fields"));
        page.focusedProperty().subscribe((before, focused) -> {
            if (focused) {
                Nodes.focusFirstInput(grid);
            }
        });
        return page;
    }

    private static Region review(ReviewViewModel model, Runnable close) {
        VBox steps = Nodes.named("creation-steps", new VBox(4));
        model.steps.subscribe(all -> steps.getChildren()
                .setAll(IntStream.range(0, all.size())
                        .mapToObj(index -> new HBox(
                                8,
                                Nodes.unshrinkable(Nodes.label(index + 1 + ".", "muted")),
                                Nodes.paragraph(all.get(index))))
                        .toList()));
        Cards columns = new Cards(NARROWEST_COLUMN);
        columns.getChildren()
                .addAll(
                        Cards.card(
                                Nodes.label(Messages.get("creation.machine"), "title-4"),
                                Nodes.named("creation-facts", new FactsView(model.summary))),
                        Cards.card(Nodes.label(Messages.get("creation.steps"), "title-4"), steps));
        ChecklistView checks = new ChecklistView(model.checklist);
        VBox page = Nodes.styled(new VBox(columns, checks), "stack", "review");
        // Notes may be scrolled out of view, but findings that block the user must be visible.
        model.checklist
                .findings()
                .subscribe(found -> found.ifPresent(all -> {
                    if (all.stream().anyMatch(finding -> finding.is(Verdict.WARNING) || finding.is(Verdict.BLOCKER))) {
                        checks.toBack();
                    } else {
                        checks.toFront();
                    }
                }));
        Tab summary = new Tab(Messages.get("creation.summary"), Nodes.scrolling(page));
        Tab xml = new Tab(model.xml.label(), FieldControls.of(model.xml));
        summary.setId("tab-review-summary");
        xml.setId("tab-review-xml");
        TabPane tabs = Nodes.styled(new TabPane(summary, xml), "dense");
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        tabs.setMinHeight(0);
        Region start = Nodes.shownWhen(model.start.shown(), FieldControls.of(model.start));
        Stream.of(xml.getContent(), start)
                .forEach(input -> input.disableProperty().bind(model.running.map(Optional::isPresent)));
        VBox refusal = Nodes.named("form-problem", Nodes.shownWhen(model.problem.map(Optional::isPresent), new VBox()));
        model.problem.subscribe(problem -> refusal.getChildren()
                .setAll(problem.stream().map(NoticesView::banner).toList()));
        VBox progress = Nodes.shownWhen(model.running.map(Optional::isPresent), new VBox());
        model.running.subscribe(job -> progress.getChildren()
                .setAll(job.stream().map(control -> progress(control, close)).toList()));
        return Nodes.styled(new VBox(Nodes.growing(tabs), start, refusal, progress), "stack");
    }

    private static Region progress(JobViewModel control, Runnable close) {
        Label step = Nodes.named("creation-progress", Nodes.paragraph(""));
        step.textProperty().bind(control.text());
        ProgressBar bar = Nodes.growing(ProgressLine.of(control.progress()));
        bar.setMaxWidth(Double.MAX_VALUE);
        return Nodes.styled(
                new VBox(
                        step,
                        Nodes.row(
                                bar,
                                ProgressLine.buttons(control.commands(), "small"),
                                Nodes.unshrinkable(Controls.button(
                                        Command.always("to-background", Messages.get("creation.background"), close),
                                        "small")))),
                "well");
    }
}
