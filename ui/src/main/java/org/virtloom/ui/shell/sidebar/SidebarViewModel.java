package org.virtloom.ui.shell.sidebar;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.StringProperty;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.dashboard.Concern;
import org.virtloom.ui.fleet.dashboard.FleetHealth;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.host.pages.HostPage;
import org.virtloom.ui.host.pages.HostPagesViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.settings.SettingsStore;

/** The tree of hosts with their pages, and the tags. With only one host, there is no "All hosts" row. */
public final class SidebarViewModel {
    /** A row at the top level, and those under it. */
    record Branch(Place place, List<Place> children) {}

    private static final List<HostPage> OF_ALL = List.of(HostPage.DASHBOARD, HostPage.BACKUPS, HostPage.ACTIVITY);

    final HostListViewModel hosts;
    final FleetHealth health;

    private final HostPagesViewModel pages;
    private final StringProperty search;
    private final SettingsStore settings;
    private final Signal changed = new Signal();
    private Map<String, Integer> tagCounts = Map.of();
    private List<?> tagsCountedFor = List.of();

    public SidebarViewModel(
            HostListViewModel hosts,
            HostPagesViewModel pages,
            FleetHealth health,
            StringProperty search,
            SettingsStore settings) {
        this.hosts = hosts;
        this.pages = pages;
        this.health = health;
        this.search = search;
        this.settings = settings;
        hosts.changed().listen(this::refresh);
        health.changed().listen(changed::fire);
        hosts.moves().changed().listen(changed::fire);
        pages.page().subscribe((before, after) -> changed.fire());
        search.subscribe((before, after) -> changed.fire());
        refresh();
    }

    Signal changed() {
        return changed;
    }

    List<Branch> branches() {
        List<Branch> branches = new ArrayList<>();
        List<Place> ofAll = OF_ALL.stream()
                .<Place>map(page -> new Place.Page(Optional.empty(), page))
                .toList();
        if (hosts.hosts().size() > 1) {
            branches.add(new Branch(Place.Page.machinesOf(Optional.empty()), ofAll));
        }
        for (HostViewModel host : hosts.hosts()) {
            Stream<Place> own = Stream.of(HostPage.values())
                    .filter(HostPage::needsHost)
                    .map(page -> new Place.Page(Optional.of(host), page));
            branches.add(new Branch(
                    Place.Page.machinesOf(Optional.of(host)),
                    (isAlone()
                                    ? Stream.concat(ofAll.stream(), own)
                                    : Stream.concat(
                                            own, Stream.of(new Place.Page(Optional.of(host), HostPage.ACTIVITY))))
                            .toList()));
        }
        if (!tagCounts.isEmpty()) {
            branches.add(new Branch(
                    new Place.Tags(),
                    tagCounts.keySet().stream()
                            .sorted(NaturalOrder::compare)
                            .<Place>map(Place.Tag::new)
                            .toList()));
        }
        return branches;
    }

    /** What the window shows now. */
    Place current() {
        HostPage page = pages.page().getValue();
        Optional<HostViewModel> host = hosts.selected().getValue();
        Optional<Place> tag = searchedTag().filter(unused -> page == HostPage.MACHINES && host.isEmpty());
        return tag.orElseGet(() ->
                new Place.Page(isAlone() ? hosts.current().filter(only -> !OF_ALL.contains(page)) : host, page));
    }

    void open(Place place) {
        if (place instanceof Place.Page page) {
            if (page.page() == HostPage.MACHINES && searchedTag().isPresent()) {
                search.set("");
            }
            pages.open(page.page(), page.host());
        } else if (place instanceof Place.Tag tag) {
            pages.open(HostPage.MACHINES, Optional.empty());
            search.set(tag.query());
        }
    }

    /** By default, hosts are collapsed only if there are several. */
    boolean isUnfolded(Place place) {
        return settings.remembered(key(place))
                .map(Boolean::parseBoolean)
                .orElse(isAlone() || hostOf(place).isEmpty());
    }

    void setUnfolded(Place place, boolean unfolded) {
        if (unfolded != isUnfolded(place)) {
            settings.remember(key(place), Boolean.toString(unfolded));
        }
    }

    List<String> marksOf(HostViewModel host) {
        List<String> own = HostListViewModel.tags(host);
        // There is space for only one more badge beside the maintenance badge.
        return hosts.moves().isInMaintenance(host)
                ? Stream.concat(
                                Stream.of(Messages.get("hosts.tag.maintenance")),
                                own.stream().limit(1))
                        .toList()
                : own;
    }

    int machinesWith(Place.Tag tag) {
        return tagCounts.getOrDefault(tag.name(), 0);
    }

    List<Concern> concerns(Optional<HostViewModel> host) {
        return health.concerns().getValue().stream()
                .filter(concern -> host.map(concern.host()::equals).orElse(true))
                .toList();
    }

    static Optional<HostViewModel> hostOf(Place place) {
        return place instanceof Place.Page page ? page.host() : Optional.empty();
    }

    private boolean isAlone() {
        return hosts.hosts().size() == 1;
    }

    private Optional<Place> searchedTag() {
        return tagCounts.keySet().stream()
                .map(Place.Tag::new)
                .filter(tag -> tag.query().equals(search.get().strip()))
                .map(Place.class::cast)
                .findFirst();
    }

    private static String key(Place place) {
        return "unfolded."
                + (place instanceof Place.Tags
                        ? "tags"
                        : hostOf(place)
                                .map(host -> "host." + host.entry().target())
                                .orElse("all"));
    }

    // Counting takes a while with thousands of machines, so it waits until a machine comes, goes or is relabelled.
    private void refresh() {
        List<?> sources = hosts.hosts().stream()
                .map(host -> List.of(host.machines(), host.naming()))
                .toList();
        if (!sources.equals(tagsCountedFor)) {
            tagsCountedFor = sources;
            tagCounts = hosts.hosts().stream()
                    .flatMap(host -> host.machines().stream())
                    .flatMap(machine -> machine.tags().stream())
                    .collect(Collectors.toMap(tag -> tag, tag -> 1, Integer::sum));
        }
        changed.fire();
    }
}
