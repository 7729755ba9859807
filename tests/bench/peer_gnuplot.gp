# The article's four figures as SVG, PDF and PNG, at our size, into the current folder.
array NAME[4] = ["circle", "ellipse-annular", "ellipse-hyperbolic", "ellipse-focal"]
array TITLE[4] = ["50 Bounces on a Round Table\np=(0.5, -0.5); v=(0.58, 0.81)", \
    "250 Bounces on an Elliptical Table\nBall Does Not Pass Between Foci", \
    "250 Bounces on an Elliptical Table\nBall Passes Between Foci", \
    "10 Bounces on an Elliptical Table\nBall Passes Through a Focal Point"]
array A[4] = [1, sqrt(5), sqrt(5), sqrt(5)]
array B[4] = [1, 2, 2, 2]
array X[4] = [0.5, 1.5, 0, 1]
array Y[4] = [-0.5, 0, 0, -1]
array VX[4] = [1, 0, 1, 0]
array VY[4] = [1.4, 1, 1, 1]
array N[4] = [50, 250, 250, 10]

set size ratio -1
set grid
unset key
set parametric
set trange [0:2*pi]
set samples 200
do for [i=1:4] {
    p = 1.0/A[i]**2; q = 1.0/B[i]**2; px = X[i]; py = Y[i]; vx = VX[i]; vy = VY[i]
    set print $chords
    do for [k=1:N[i]] {
        a = p*vx**2 + q*vy**2; b = p*px*vx + q*py*vy; c = p*px**2 + q*py**2 - 1
        s = (sqrt(b**2 - a*c) - b)/a
        print px, py, s*vx, s*vy
        px = px + s*vx; py = py + s*vy
        m = 2*(vx*p*px + vy*q*py)/((p*px)**2 + (q*py)**2)
        vx = vx - m*p*px; vy = vy - m*q*py
    }
    focus = sqrt(A[i]**2 - B[i]**2)
    set print $foci
    print -focus, 0
    print focus, 0
    unset print
    set title TITLE[i]
    set xrange [-1.05*A[i]:1.05*A[i]]
    set yrange [-1.05*B[i]:1.05*B[i]]
    do for [format in "svg pdf png"] {
        if (format eq "svg") { set terminal svg size 336,336 font "TeX Gyre Termes,9" }
        if (format eq "pdf") { set terminal pdfcairo size 8.9cm,8.9cm font "TeX Gyre Termes,9" }
        if (format eq "png") { set terminal pngcairo size 1051,1051 font "TeX Gyre Termes,9" fontscale 3 linewidth 3 }
        set output NAME[i].".".format
        plot $chords with vectors nohead linewidth 0.55 linecolor rgb "#501a5fa8", \
            A[i]*cos(t), B[i]*sin(t) linewidth 1.5 linecolor "black", \
            $foci with points pointtype 7 linecolor "red"
        unset output
    }
}
