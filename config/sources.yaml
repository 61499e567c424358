# Where each series comes from. docs/sources.md explains the keys.
format: 1

providers:
  bls:
    url: https://api.bls.gov
    citation: U.S. Bureau of Labor Statistics, Current Population Survey
    rights: >-
      Public domain. BLS.gov cannot vouch for the data or analyses derived from these data after
      the data have been retrieved from BLS.gov.
  dol:
    url: https://oui.doleta.gov
    citation: U.S. Department of Labor, Employment and Training Administration, weekly claims
    rights: May be reused with credit.
  fed: &fed
    url: https://www.federalreserve.gov
    citation: Board of Governors of the Federal Reserve System, release H.10
    rights: Public domain; cite the source.
  fed_history: *fed
  bundesbank:
    url: https://api.statistiken.bundesbank.de
    citation: Deutsche Bundesbank, exchange rates on the Frankfurt exchange
    rights: May be reused unaltered, with the source named.
  worldbank:
    url: https://thedocs.worldbank.org
    citation: Ha, Kose and Ohnsorge, A Global Database of Inflation, World Bank
    rights: The World Bank's terms of use apply; cite the authors.
  oecd:
    url: https://sdmx.oecd.org
    citation: OECD Data Explorer
    rights: May be passed on with a citation, unless a third party restricts it.
  dbnomics:
    url: https://api.db.nomics.world
    citation: DBnomics
    rights: The original publisher's terms apply. The OECD's data may be passed on with a citation.
  istat:
    url: https://esploradati.istat.it
    citation: Istat, labour force survey
    rights: CC BY 4.0.
  bis:
    url: https://stats.bis.org
    citation: Bank for International Settlements, consumer prices
    rights: May be used freely, with the BIS named.
  fred: &fred
    url: https://fred.stlouisfed.org
    citation: FRED, Federal Reserve Bank of St. Louis
    rights: >-
      Personal, non-commercial use. The Bank's terms ask for its written consent before content is
      archived or passed on. This product uses the FRED® API but is not endorsed or certified by
      the Federal Reserve Bank of St. Louis.
    restricted: true
  # These two stand in for fred: under --as-of, and when FRED_API_KEY is set.
  alfred: {<<: *fred, url: "https://alfred.stlouisfed.org"}
  fred_api: {<<: *fred, url: "https://api.stlouisfed.org"}
  philadelphia:
    url: https://www.philadelphiafed.org
    citation: >-
      Federal Reserve Bank of Philadelphia, Real-Time Data Set for Macroeconomists; see Croushore
      and Stark (2001), Journal of Econometrics 105, 111-130
    rights: >-
      For informational, educational and research purposes only. The Bank's terms grant no right to
      pass its files on.
    restricted: true
  punitroots:
    url: https://raw.githubusercontent.com
    citation: Kleiber and Lupi's R package punitroots
    rights: The OECD's data may be passed on with a citation. The package is under the GPL, version 2.
  rdatasets:
    url: https://vincentarelbundock.github.io
    citation: Cobb (1978), Biometrika 65, 243-251
    rights: Public domain.
  urca:
    url: https://raw.githubusercontent.com
    citation: >-
      Nelson and Plosser (1982), extended by Schotman and van Dijk (1991), through Bernhard
      Pfaff's R package urca
    rights: Public statistics. The urca package is under the GPL, version 2 or later.

series:
  nile_flow:
    title: Flow of the Nile at Aswan
    unit: 10⁸ m³ a year
    frequency: annual
    sample: ["1871", "1970"]
    bounds: [100, 5000]
    fixed: true
    aliases: [volume, value, Nile]
    sources:
      - {provider: rdatasets, code: datasets/Nile}

  nelson_plosser:
    title: Extended Nelson-Plosser series (real GNP per head, industrial production, unemployment)
    unit: natural logarithms
    frequency: annual
    sample: ["1890", "1988"]
    bounds: [-3, 15]
    fixed: true
    columns: {gnp: gnpperca, ip: indprod, unemployment: unemploy}
    sources:
      - provider: urca
        code: npext
        path: cran/urca/93e7fb6bea1673925b34f0aba1a654011acff74a/data/npext.rda
        sha256: 2f3e3f5e33123646a9d1337ec2d06a578887028023cbeb755ab59e14b626e13d

  us_unemployment:
    title: US unemployment rate, seasonally adjusted
    unit: per cent
    frequency: monthly
    sample: [1980-01, 2014-06]
    bounds: [0.5, 40]
    sources:
      - {provider: bls, code: LNS14000000, since: 1948}
      - {provider: fred, code: UNRATE, author: &bls U.S. Bureau of Labor Statistics}
      # After FRED, whose archive is exact to the day; this one has a vintage for each quarter.
      - provider: philadelphia
        code: RUC
        author: *bls
        path: -/media/FRBP/Assets/Surveys-And-Data/real-time-data/data-files/xlsx/rucQvMd.xlsx

  us_continued_claims:
    title: US continued claims for unemployment insurance, seasonally adjusted
    unit: persons
    frequency: weekly
    sample: [1980-01, 2014-06]
    bounds: [500000, 100000000]
    sources:
      - {provider: dol, code: ContinuedClaims/SA, since: 1967}
      - {provider: fred, code: CCSA, author: U.S. Department of Labor}

  dem_per_usd:
    title: German mark against the US dollar
    unit: marks per dollar
    frequency: trading-day
    sample: [1978-04, 1998-12]
    bounds: [1, 5]
    landmarks: {1985-02: 3.3, 1995-04: 1.38}
    sources:
      - {provider: fed_history, code: ge, heading: "GERMANY -- SPOT EXCHANGE RATE, DM/US$"}
      - provider: bundesbank
        code: BBEX3.D.USD.DEM.AA.AC.000
        substitute: The Frankfurt fixing, whose hour and holidays are not those of the New York rate.

  usd_per_eur:
    title: Euro against the US dollar
    unit: dollars per euro
    frequency: trading-day
    sample: [1999-01, 2002-03]
    bounds: [0.6, 2.5]
    landmarks: {1999-01: 1.16, 2001-06: 0.85, 2008-07: 1.58, 2014-03: 1.38, 2021-05: 1.21, 2025-07: 1.17}
    sources:
      - {provider: fed, code: RXI$US_N.B.EU}
      - {provider: fred, code: DEXUSEU, author: &board Board of Governors of the Federal Reserve System}

  usd_per_gbp:
    title: Pound sterling against the US dollar
    unit: dollars per pound
    frequency: trading-day
    sample: [1978-04, 2002-03]
    bounds: [0.9, 4]
    landmarks: {1980-10: 2.42, 2001-06: 1.4, 2007-11: 2.07}
    sources:
      - {provider: fed, code: RXI$US_N.B.UK}
      - {provider: fred, code: DEXUSUK, author: *board}

  jpy_per_usd:
    title: Japanese yen against the US dollar
    unit: yen per dollar
    frequency: trading-day
    sample: [1978-04, 2002-03]
    bounds: [30, 600]
    landmarks: {1985-02: 260, 1995-04: 84}
    sources:
      - {provider: fed, code: RXI_N.B.JA}
      - {provider: fred, code: DEXJPUS, author: *board}

  ppi_us:
    title: US producer prices
    <<: &ppi
      unit: index
      frequency: monthly
      sample: [1978-04, 2002-03]
      bounds: [0.1, 10000]
      substitute: Taken to be a substitute for the paper's OECD manufacturing price index, as its source was not stated.
    sources:
      - provider: oecd
        code: USA.M.PP.IX.C._Z._Z
        <<: &indicators
          path: OECD.SDD.STES,DSD_KEI@DF_KEI,/USA+DEU+GBR.M.PP.IX.C._Z._Z
          substitute: &manufacturing A later edition of the OECD's manufacturing prices, not known to be the paper's index.
        match: {REF_AREA: [USA], FREQ: [M], MEASURE: [PP], UNIT_MEASURE: [IX]}
      - provider: dbnomics
        code: OECD/MEI/USA.PIEAMP01.IXOB.M
        <<: &archived
          author: OECD, Main Economic Indicators
          substitute: *manufacturing
      - provider: worldbank
        code: USA
        <<: &workbook
          path: en/doc/1ad246272dbbc437c74323719506aa0c-0350012021/original/Inflation-data.xlsx
          sheet: ppi_m
          substitute: The World Bank's producer price index, in place of the OECD's index for manufacturing.
      - {provider: fred, code: PIEAMP01USM661N, author: OECD, substitute: *manufacturing}

  ppi_de:
    title: German producer prices
    <<: *ppi
    paired_with: ppi_us
    sources:
      - provider: oecd
        code: DEU.M.PP.IX.C._Z._Z
        <<: *indicators
        match: {REF_AREA: [DEU], FREQ: [M], MEASURE: [PP], UNIT_MEASURE: [IX]}
      - {provider: dbnomics, code: OECD/MEI/DEU.PIEAMP02.IXOB.M, <<: *archived}
      - {provider: worldbank, code: DEU, <<: *workbook}
      - {provider: fred, code: DEUPPDMMINMEI, author: OECD, substitute: *manufacturing}

  ppi_gb:
    title: UK producer prices
    <<: *ppi
    paired_with: ppi_us
    sources:
      - provider: oecd
        code: GBR.M.PP.IX.C._Z._Z
        <<: *indicators
        match: {REF_AREA: [GBR], FREQ: [M], MEASURE: [PP], UNIT_MEASURE: [IX]}
      - {provider: dbnomics, code: OECD/MEI/GBR.PIEAMP02.IXOB.M, <<: *archived}
      - {provider: worldbank, code: GBR, <<: *workbook}
      - {provider: fred, code: GBRPPDMMINMEI, author: OECD, substitute: *manufacturing}

  ppi_jp:
    title: Japanese producer prices
    <<: *ppi
    paired_with: ppi_us
    sources:
      - {provider: dbnomics, code: OECD/MEI/JPN.PIEAMP02.IXOB.M, <<: *archived}
      - {provider: worldbank, code: JPN, <<: *workbook}
      - {provider: fred, code: JPNPPDMMINMEI, author: OECD, substitute: *manufacturing}

  italy_unemployment:
    title: Italian unemployment rate
    unit: per cent
    frequency: quarterly
    sample: [1980Q1, 2003Q4]
    bounds: [0.5, 40]
    aliases: [ITA]
    substitute: Taken to be a substitute for the paper's unadjusted Istat series, as its source was not stated.
    sources:
      - provider: istat
        code: "151_1193"
        path: IT1,151_1193_DF_DCCV_TAXDISOCCU1_UNT2020_8,1.0
        narrow: Q.IT.UNEM_R.9.Y_GE15...
        match: {FREQ: [Q], REF_AREA: [IT], SEX: ["9"], AGE: [Y_GE15, Y15-74, Y15-64]}
        substitute: Istat's later reconstruction of the rate, in place of the figures that the paper used.
      - provider: oecd
        code: ITA.UNE_LF_M.PT_LF_SUB._Z.Y._T.Y_GE15._Z.Q
        path: OECD.SDD.TPS,DSD_LFS@DF_IALFS_UNE_M,1.0/ITA.UNE_LF_M.PT_LF_SUB._Z.Y._T.Y_GE15._Z.Q
        match: {REF_AREA: [ITA], FREQ: [Q], MEASURE: [UNE_LF_M], ADJUSTMENT: ["Y"], SEX: [_T], AGE: [Y_GE15]}
        substitute: &harmonised The OECD's harmonised, seasonally adjusted rate, in place of Istat's unadjusted one.
      - provider: punitroots
        code: Italy
        author: OECD, edition of 2010
        path: r-forge/punitroots/989518cf5f334b5e8637532b9c12facd3abfa159/pkg/data/OECDunemp.rda
        sha256: 783da4b2a04c9fef4aa5a2bd1c6de5e1b9bec1fcb8ed99435d1cb0b53073a647
        substitute: *harmonised
      - {provider: fred, code: LRHUTTTTITQ156S, author: OECD, substitute: *harmonised}

  japan_cpi:
    title: Japanese consumer prices, not seasonally adjusted
    unit: index
    frequency: monthly
    sample: [1984-12, 2002-12]
    bounds: [0.1, 10000]
    sources:
      - provider: bis
        code: M.JP.628
        path: BIS/WS_LONG_CPI/1.0/M.JP.628
        match: {FREQ: [M], REF_AREA: [JP], UNIT_MEASURE: ["628"]}
      - provider: fred
        code: JPNCPIALLMINMEI
        author: OECD
        substitute: The OECD's consumer price index, in place of the BIS's that the paper used.
