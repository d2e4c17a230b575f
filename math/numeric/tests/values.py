"""Prints values.tsv: calls in Wolfram syntax, and their values from mpmath."""

from re import sub

import mpmath as mp

mp.mp.dps = 90
REAL = ["3/10", "-7/10", "17/10", "-23/10", "61/7", "-130/3", "1/10^9"]
COMPLEX = ["1/5 + 3*I/5", "-3/2 - 2*I", "7*I/2", "-9 + I/4", "30 - 25*I"]
INVERSES = ["Sin", "Cos", "Tan", "Cot", "Sec", "Csc", "Sinh", "Cosh", "Tanh", "Coth", "Sech", "Csch"]
UNARY = {
    **{"Arc" + name: getattr(mp, "a" + name.lower()) for name in INVERSES},
    "SinIntegral": mp.si,
    "CosIntegral": mp.ci,
    "SinhIntegral": mp.shi,
    "CoshIntegral": mp.chi,
    "ExpIntegralEi": mp.ei,
    "LogIntegral": mp.li,
    "Erf": mp.erf,
    "Erfc": mp.erfc,
    "Erfi": mp.erfi,
    "FresnelS": mp.fresnels,
    "FresnelC": mp.fresnelc,
    "LogGamma": mp.loggamma,
    "ProductLog": mp.lambertw,
    "Zeta": mp.zeta,
    "EllipticK": mp.ellipk,
    "EllipticE": mp.ellipe,
    "AiryAi": mp.airyai,
    "AiryBi": mp.airybi,
    "AiryAiPrime": lambda z: mp.airyai(z, 1),
    "AiryBiPrime": lambda z: mp.airybi(z, 1),
    "Gamma": lambda *a: mp.gamma(*a) if len(a) == 1 else mp.gammainc(*a),
}
NAMES = {
    **UNARY,
    "ExpIntegralE": mp.expint,
    "PolyLog": mp.polylog,
    "EllipticF": mp.ellipf,
    "EllipticPi": mp.ellippi,
    "Hypergeometric2F1": mp.hyp2f1,
    "HypergeometricPFQ": mp.hyper,
    "AppellF1": mp.appellf1,
    "BesselJ": mp.besselj,
    "BesselY": mp.bessely,
    "BesselI": mp.besseli,
    "BesselK": mp.besselk,
    "LegendreP": mp.legendre,
    "ChebyshevT": mp.chebyt,
    "ChebyshevU": mp.chebyu,
    "HermiteH": mp.hermite,
    "GegenbauerC": mp.gegenbauer,
    "JacobiP": mp.jacobi,
    "EulerGamma": mp.euler,
    "Catalan": mp.catalan,
    "Pi": mp.pi,
    "I": mp.j,
    "mpf": mp.mpf,
    "PolyGamma": lambda n, z: mp.psi(int(n), z),
    "LaguerreL": lambda n, *a: mp.laguerre(n, a[0] if len(a) == 2 else 0, a[-1]),
}
CALLS = [
    *(name + "[z]" for name in UNARY),
    "Gamma[1/3, z]",
    "Gamma[-2, z]",
    "Gamma[25/2, z]",
    "ExpIntegralE[1, z]",
    "ExpIntegralE[5/2, z]",
    "PolyGamma[0, z]",
    "PolyGamma[3, z]",
    "PolyLog[2, z]",
    "PolyLog[5, z]",
    "PolyLog[-3, z]",
    "PolyLog[3/2, z]",
    "Zeta[4, z]",
    "EllipticF[z, 1/3]",
    "EllipticF[z, 5/2]",
    "EllipticE[z, -3]",
    "EllipticE[z, 7/3]",
    "EllipticF[ArcSin[z], -1]",
    "EllipticPi[1/2, z, 1/3]",
    "EllipticPi[z, 1, 1/2]",
    "Hypergeometric2F1[1/3, 1/2, 4/3, z]",
    "Hypergeometric2F1[1, 2, 5, z]",
    "Hypergeometric2F1[-7/2, 21/4, -1/2, z]",
    "HypergeometricPFQ[{1, 1, 1/2}, {3/2, 2}, z]",
    "HypergeometricPFQ[{1/2}, {3/2, 5/4}, z]",
    "AppellF1[1/2, 1/3, -1/4, 3/2, z, 1/5]",
    "BesselJ[0, z]",
    "BesselJ[-7/3, z]",
    "BesselY[1, z]",
    "BesselY[1/4, z]",
    "BesselI[3, z]",
    "BesselI[1/3, z]",
    "BesselK[0, z]",
    "BesselK[5/3, z]",
    "LegendreP[7/3, z]",
    "ChebyshevT[1/3, z]",
    "ChebyshevU[5/4, z]",
    "HermiteH[-4/3, z]",
    "LaguerreL[3/2, z]",
    "LaguerreL[1/3, 2, z]",
    "GegenbauerC[5/2, 2/3, z]",
    "JacobiP[4/3, 1/2, 2, z]",
]
SINGLE = [
    "EulerGamma",
    "Catalan",
    "Zeta[3]",
    "PolyLog[3, 1]",
    "PolyLog[2, -1]",
    "PolyLog[4, I]",
    "EllipticE[Pi/2, 3]",
    "EllipticF[3*Pi/2, 1/2]",
    "Hypergeometric2F1[1/2, 1/3, 2, 1]",
    "HypergeometricPFQ[{1, 1, 1}, {2, 2}, 1]",
    "Hypergeometric2F1[1/2, 1/4, 5/4, -10^30]",
    "EllipticPi[-4, 2, 3/10]",
    "EllipticPi[-4, 2, -23/10]",
    "EllipticPi[-4, 2, -3/2 - 2*I]",
    "Gamma[301/2]",
    "BesselJ[40, 50]",
    "LegendreP[150, 1/3]",
]


def show(call: str) -> None:
    python = call.translate(str.maketrans("[]{}", "()[]")).replace("^", "**")
    value = mp.mpc(eval(sub(r"\b\d+\b", r"mpf(\g<0>)", python), NAMES))
    parts = (mp.nstr(part, 55, min_fixed=0, max_fixed=0) for part in (value.real, value.imag))
    print(call, *parts, sep="\t", flush=True)


for call in CALLS:
    for point in REAL + COMPLEX:
        show(sub(r"\bz\b", point, call))
for call in SINGLE:
    show(call)
