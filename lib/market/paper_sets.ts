/** The tickers of the paper's two data sets (its Table 4). */
export const PAPER_SETS: Record<"nasdaq" | "sp500", string[]> = {
  nasdaq: (
    "AAPL ADBE ADI ADP AMD AMGN AMZN AVGO BKNG CMCSA COST CSCO GILD GOOGL HON " +
    "INTU ISRG LRCX MDLZ META MSFT NFLX NVDA ORCL PANW PEP PYPL QCOM REGN SBUX"
  ).split(" "),
  sp500: (
    "AAPL MSFT IBM JPM BAC GS JNJ MRK ABBV AMZN HD MCD PG KO WMT " +
    "CAT GE RTX XOM CVX COP GOOGL META VZ NEE DUK LIN APD AMT PLD"
  ).split(" "),
};

/** The first and last day of the paper's prices. */
export const PAPER_DATES = { from: "2022-08-08", to: "2026-08-05" } as const;

/** Where `vardc fetch` puts prices, under the current folder. */
export const DOWNLOAD_FOLDER = "data/prices";
