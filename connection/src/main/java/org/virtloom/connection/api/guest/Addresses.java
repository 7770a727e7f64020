package org.virtloom.connection.api.guest;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainInterfaceAddresses;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.guest.GuestAddress;

/** A running domain's IP addresses. */
public record Addresses(Driver driver) {

    /** Lists each address once. A source that cannot answer is skipped. */
    public CompletableFuture<List<GuestAddress>> of(Domain domain, boolean askAgent) {
        return Futures.all(Stream.of(GuestAddress.Source.values())
                        .filter(source -> askAgent || source != GuestAddress.Source.AGENT)
                        .map(source -> from(domain, source))
                        .toList())
                .thenApply(answers -> {
                    Map<String, GuestAddress> distinct = new LinkedHashMap<>();
                    answers.stream()
                            .flatMap(List::stream)
                            .forEach(known -> distinct.putIfAbsent(known.mac() + known.address(), known));
                    return List.copyOf(distinct.values());
                });
    }

    private static int code(GuestAddress.Source source) {
        return switch (source) {
            case LEASE -> 0;
            case AGENT -> 1;
            case ARP -> 2;
        };
    }

    private CompletableFuture<List<GuestAddress>> from(Domain domain, GuestAddress.Source source) {
        return Futures.orElse(
                        driver.call(new DomainInterfaceAddresses(Refs.to(domain), code(source))),
                        refusal -> true,
                        List.of())
                .thenApply(nics -> nics.stream()
                        .flatMap(nic -> nic.addresses().stream()
                                .map(ip -> new GuestAddress(
                                        requireNonNullElse(nic.mac(), "").toLowerCase(Locale.ROOT),
                                        ip.address(),
                                        source)))
                        .toList());
    }
}
