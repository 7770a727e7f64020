package org.virtloom.ui.fleet;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.search.Query;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.ui.settings.SavedConnection;

/**
 * A machine as a command has read it.
 *
 * @param hostNames the URI or alias as it was typed, and the name that the window gives it
 */
public record ListedMachine(
        List<String> hostNames, Domain domain, Optional<DomainOutline> outline, List<String> addresses)
        implements MachineSearch.Facts {
    /** Reads no more than the search and the output need: the list alone takes one round trip. */
    public static HostQuery<List<ListedMachine>> query(
            String target, ClientConfig config, String search, boolean withTags) {
        List<String> names = List.of(
                target,
                HostEntry.of(new SavedConnection(target, "", false, false), HostEntry.Origin.TEMPORARY, false, config)
                        .name());
        if (search.isBlank() && !withTags) {
            return MachineQueries.all()
                    .map(all -> all.stream()
                            .map(domain -> new ListedMachine(names, domain, Optional.empty(), List.of()))
                            .toList());
        }
        boolean needsAddresses = MachineSearch.parse(search, List.of()).needsAddresses();
        return MachineQueries.withOutlines()
                .then(outlines -> MachineQueries.addressesOfAll(needsAddresses ? outlines.keySet() : List.of())
                        .map(addresses -> outlines.entrySet().stream()
                                .map(each -> new ListedMachine(
                                        names,
                                        each.getKey(),
                                        Optional.of(each.getValue()),
                                        addresses.getOrDefault(each.getKey().uuid(), List.of())))
                                .toList()));
    }

    /**
     * The machines that a text means. A machine's exact name or UUID means that one. Any other plain word is searched
     * for only if {@code searchesPlainWords}, since a command that changes machines must not take "web" for all of web1
     * to web9.
     */
    public static List<ListedMachine> choose(List<ListedMachine> among, String text, boolean searchesPlainWords)
            throws InputException {
        List<ListedMachine> named = among.stream()
                .filter(machine -> machine.domain.name().equals(text)
                        || machine.domain.uuid().toString().equalsIgnoreCase(text))
                .toList();
        if (!named.isEmpty()) {
            return named;
        }
        // An unset variable in a script must not select more machines.
        if (!searchesPlainWords && Query.hasEmptyTerm(text)) {
            throw new InputException(Text.of("cli.emptyTerm", text));
        }
        Query query = MachineSearch.parse(text, among);
        if (query.terms().isEmpty() || (Query.isPlainWord(text) && !searchesPlainWords)) {
            throw new InputException(Text.of("cli.noSuchMachine", text));
        }
        List<ListedMachine> found = among.stream()
                .filter(machine -> query.matches(field -> MachineSearch.values(machine, field)))
                .toList();
        if (found.isEmpty()) {
            throw new InputException(Text.of("cli.noMatch", text));
        }
        return found;
    }

    @Override
    public StateText stateText() {
        return StateText.of(domain, Map.of());
    }
}
