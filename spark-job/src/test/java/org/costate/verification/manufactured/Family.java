package org.costate.verification.manufactured;

import static org.costate.verification.manufactured.ControlKind.COEFFICIENT;
import static org.costate.verification.manufactured.ControlKind.DIRICHLET;
import static org.costate.verification.manufactured.ControlKind.DISTRIBUTED;
import static org.costate.verification.manufactured.ControlKind.FLUX;
import static org.costate.verification.manufactured.ControlKind.SCALARS;

import java.util.List;

/** The kinds of equations. */
enum Family {
    DIFFUSION,
    ANISOTROPY,
    CONVECTION,
    REACTION,
    ELASTICITY,
    MIXED_ELASTICITY,
    HYPERELASTICITY,
    STOKES,
    NAVIER_STOKES,
    DARCY,
    HELMHOLTZ,
    HEAT_AND_FLOW,
    HEAT_IN_TIME;

    Physics draw(Sampler sampler, ControlKind control) {
        return switch (this) {
            case DIFFUSION -> ScalarFamilies.diffusion(sampler, control);
            case ANISOTROPY -> ScalarFamilies.anisotropy(sampler, control);
            case CONVECTION -> ScalarFamilies.convection(sampler, control);
            case REACTION -> ScalarFamilies.reaction(sampler, control);
            case ELASTICITY -> SolidFamilies.elasticity(sampler, control);
            case MIXED_ELASTICITY -> SolidFamilies.mixedElasticity(sampler, control);
            case HYPERELASTICITY -> SolidFamilies.hyperelasticity(sampler, control);
            case STOKES -> FlowFamilies.stokes(sampler, control);
            case NAVIER_STOKES -> FlowFamilies.navierStokes(sampler, control);
            case DARCY -> FlowFamilies.darcy(sampler, control);
            case HELMHOLTZ -> WaveFamilies.helmholtz(sampler, control);
            case HEAT_AND_FLOW -> FlowFamilies.heatAndFlow(sampler, control);
            case HEAT_IN_TIME -> ScalarFamilies.heatInTime(sampler, control);
        };
    }

    List<ControlKind> controls() {
        return switch (this) {
            case DIFFUSION, ANISOTROPY, REACTION, ELASTICITY, MIXED_ELASTICITY, STOKES, DARCY ->
                List.of(DISTRIBUTED, SCALARS, FLUX, DIRICHLET, COEFFICIENT);
            case CONVECTION, NAVIER_STOKES, HELMHOLTZ, HEAT_AND_FLOW -> List.of(DISTRIBUTED, SCALARS, FLUX, DIRICHLET);
            case HYPERELASTICITY, HEAT_IN_TIME -> List.of(DISTRIBUTED, SCALARS, FLUX);
        };
    }
}
