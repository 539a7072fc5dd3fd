/** Positive definite approximations of the inverse reduced Hessian: the regularisation, deflation and L-BFGS. */
package org.costate.optimise.quasinewton;
