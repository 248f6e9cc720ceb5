/** The direction predictors of ChampSim 2026-04, which our own engines have too. */
export const PREDICTORS = ["bimodal", "gshare", "perceptron", "hashed_perceptron"];
