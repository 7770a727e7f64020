package org.virtloom.ui.machine.blockjobs;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.check.Fix;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Units;

/** The fields of "Move or copy disk". */
final class CopyDiskForm {
    // Pool names cannot hold a slash.
    private static final String ANY_PATH = "/";

    private final BackingChain chain;
    private final Field place = new Field("place", Messages.get("blocks.copy.place"), Field.Kind.CHOICE, ANY_PATH);
    private final Field name = new Field("name", Messages.get("blocks.copy.name"), Field.Kind.TEXT, "");
    private final Field path = new Field("path", Messages.get("blocks.copy.path"), Field.Kind.TEXT, "");
    private final Field format;
    private final Field shallow = new Field("shallow", Messages.get("blocks.copy.shallow"), Field.Kind.FLAG, "");
    private final Field reuse = new Field("reuse", Messages.get("blocks.copy.reuse"), Field.Kind.FLAG, "");
    private List<Pool> pools = List.of();

    private CopyDiskForm(BackingChain chain) {
        this.chain = chain;
        format = new Field(
                        "format",
                        Messages.get("blocks.copy.format"),
                        Field.Kind.CHOICE,
                        chain.active().format().equals("raw") ? "raw" : "qcow2")
                .offer(List.of(Field.Choice.of("qcow2"), Field.Choice.of("raw")))
                .check(unused -> requireFittingFormat());
        name.shownWhen(place.value().map(chosen -> !chosen.equals(ANY_PATH)))
                .required()
                .check(CopyDiskForm::requireFileName);
        path.shownWhen(place.isAnyOf(ANY_PATH))
                .hint(Messages.get("blocks.copy.pathHint"))
                .check(text -> HostPaths.parse(text.strip()));
        shallow.shownWhen(new SimpleBooleanProperty(chain.layers().size() > 1));
        offer(List.of());
        format.value().subscribe(unused -> suggestNames());
        place.value().subscribe((before, after) -> {
            if (makesDevice()) {
                format.value().set("raw");
            }
            suggestNames();
        });
    }

    static PlanFormViewModel of(BlockJobsViewModel.Context context, BackingChain chain) {
        CopyDiskForm fields = new CopyDiskForm(chain);
        Futures.whenDone(
                context.machine().connection().read(ChoiceQueries.POOLS),
                context.jobs().ui(),
                fields::offer,
                failure -> {});
        PlanFormViewModel form = new PlanFormViewModel(
                context,
                new PlanFormViewModel.Wording(
                        Messages.of(
                                "blocks.title",
                                BlockJob.Kind.COPY,
                                chain.target(),
                                context.machine().name()),
                        Messages.get("blocks.copy.intro", context.machine().name(), chain.target()),
                        Messages.get("blocks.copy.button")),
                List.of(fields.place, fields.name, fields.path, fields.format, fields.shallow, fields.reuse),
                fields::plan);
        return fields.withFixes(form);
    }

    /** The pools that a disk can move to. The first is the one with the most room that is not for backups. */
    static List<Pool> otherPools(List<Pool> all, BackingChain chain) {
        return all.stream()
                .filter(pool -> pool.canMakePaths()
                        && !pool.path().equals(HostPaths.folder(chain.active().source())))
                .sorted(Comparator.comparing(Pool::isNamedForBackups).thenComparingLong(pool -> -pool.availableBytes()))
                .toList();
    }

    static Field.Choice choiceOf(Pool pool) {
        return new Field.Choice(pool.name(), Messages.get("blocks.copy.pool", pool.name(), Units.bytes((double)
                pool.availableBytes())));
    }

    /** A disk is usually moved to other storage, so the form proposes another pool. */
    static PlanFormViewModel moving(BlockJobsViewModel.Context context, BackingChain chain) {
        CopyDiskForm fields = new CopyDiskForm(chain);
        Futures.whenDone(
                context.machine().connection().read(ChoiceQueries.POOLS),
                context.jobs().ui(),
                all -> {
                    fields.offer(all);
                    otherPools(all, chain).stream()
                            .filter(pool -> !fields.path.isChanged())
                            .findFirst()
                            .ifPresent(pool -> fields.place.rebase(pool.name()));
                },
                failure -> {});
        PlanFormViewModel form = new PlanFormViewModel(
                        context,
                        new PlanFormViewModel.Wording(
                                Messages.get(
                                        "blocks.move.title",
                                        chain.target(),
                                        context.machine().name()),
                                Messages.get(
                                        "blocks.move.intro", context.machine().name()),
                                Messages.get("blocks.move.button")),
                        List.of(fields.place, fields.name, fields.path, fields.format, fields.shallow, fields.reuse),
                        fields::plan)
                .switchingWhenReady();
        return fields.withFixes(form);
    }

    private PlanFormViewModel withFixes(PlanFormViewModel form) {
        form.fixes()
                .choosing(Fix.Option.FREE_PATH, fix -> {
                    name.value().set(HostPaths.fileName(fix.value()));
                    path.value().set(fix.value());
                })
                .choosing(Fix.Option.NEW_FILE, fix -> reuse.value().set(""))
                .choosing(Fix.Option.USE_FORMAT, fix -> format.value().set(fix.subject()))
                .choosing(Fix.Option.WHOLE_DISKS, fix -> shallow.value().set(""));
        return form;
    }

    private BlockPlan plan() throws InputException {
        requireFittingFormat();
        Optional<Pool> pool = pool();
        if (pool.isPresent()) {
            requireFileName(name.text());
        }
        String destination = HostPaths.parse(
                pool.map(known -> known.path() + "/" + name.text().strip())
                        .orElse(path.text().strip()));
        return copyTo(destination);
    }

    private BlockPlan.Copy copyTo(String destination) {
        return new BlockPlan.Copy(
                chain,
                new Disks.Image(destination, format.text()),
                shallow.isOn(),
                reuse.isOn(),
                makesDevice() ? place.text() : "");
    }

    private void offer(List<Pool> all) {
        pools = all.stream().filter(Pool::canMakePaths).toList();
        place.offer(Stream.concat(
                        pools.stream().map(CopyDiskForm::choiceOf),
                        Stream.of(new Field.Choice(ANY_PATH, Messages.get("blocks.copy.anyPath"))))
                .toList());
    }

    private void suggestNames() {
        String source = chain.active().source();
        String stem = HostPaths.fileName(source).replaceFirst("\\.(qcow2|raw|img)$", "");
        String suffix = format.text().equals("raw") ? ".img" : ".qcow2";
        boolean sameFolder =
                pool().map(pool -> pool.path().equals(HostPaths.folder(source))).orElse(true);
        name.rebase(stem + (sameFolder ? "-copy" : "") + (makesDevice() ? "" : suffix));
        path.rebase(HostPaths.isFile(source) ? HostPaths.folder(source) + "/" + stem + "-copy" + suffix : "");
    }

    private Optional<Pool> pool() {
        return pools.stream().filter(pool -> pool.name().equals(place.text())).findFirst();
    }

    private boolean makesDevice() {
        return pool().filter(pool -> !pool.holdsFiles()).isPresent() && !reuse.isOn();
    }

    private void requireFittingFormat() throws InputException {
        Text obstacle = copyTo("").formatObstacle();
        if (!obstacle.isEmpty()) {
            throw new InputException(obstacle);
        }
    }

    private static void requireFileName(String text) throws InputException {
        if (text.contains("/") || text.strip().matches("\\.*") || text.chars().anyMatch(Character::isISOControl)) {
            throw new InputException(Text.of("blocks.copy.badName"));
        }
    }
}
