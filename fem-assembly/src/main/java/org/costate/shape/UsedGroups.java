package org.costate.shape;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.costate.form.Integral;
import org.costate.form.Measure;
import org.costate.mesh.Groups;
import org.costate.model.Model;
import org.costate.space.Space;

/** The unions of groups that a problem tells apart from the rest. The outputs' measures do not count, lest they change the optimum. */
final class UsedGroups {
    private UsedGroups() {}

    /** The facets of each union of boundaries. */
    static List<BitSet> boundaries(Space space) {
        Model model = space.model().unmoved();
        return members(
                space.part().boundaries(),
                Stream.concat(
                        named(model, Measure.Kind.CELLS),
                        model.dirichlet().stream().map(Model.Dirichlet::on)));
    }

    /** The cells of each union of regions. */
    static List<BitSet> regions(Space space) {
        Model model = space.model().unmoved();
        return members(
                space.part().regions(), Stream.concat(named(model, Measure.Kind.BOUNDARY), model.regions().stream()));
    }

    /** By the measures of all kinds but one, and by the fields. */
    private static Stream<List<String>> named(Model model, Measure.Kind except) {
        Stream<Integral> integrals = Stream.concat(
                model.equations().integrals().stream(),
                model.functionals().stream().flatMap(formula -> formula.allIntegrals().stream()));
        return Stream.concat(
                integrals
                        .map(Integral::measure)
                        .filter(measure -> !measure.is(except))
                        .map(Measure::groups),
                Stream.concat(
                        model.states().stream().map(Model.State::on),
                        model.controls().stream().map(Model.Control::on)));
    }

    private static List<BitSet> members(Groups groups, Stream<List<String>> unions) {
        return unions.map(keys -> keys.stream().filter(groups::has).toList())
                .filter(keys -> !keys.isEmpty())
                .distinct()
                .map(keys -> Arrays.stream(groups.members(keys)).collect(BitSet::new, BitSet::set, BitSet::or))
                .toList();
    }
}
