"""Linear, logit, probit and fractional logit models: `fit.fit_model` and `model.Model`."""
