(deffunction a () (prinout t 1))   ;! there is no function prinout; did you mean printout?
(deffunction b () (helper))   ;! there is no function helper yet; move its deffunction above
(deffunction helper (?x $?rest) (helper))   ;! helper takes at least 1 argument, not 0
(deffunction c (?x) (+ ?y 1))   ;! ?y is neither a parameter of c nor set by a bind
(deffunction d (?x ?x))   ;! two parameters named ?x
(deffunction e ($?x ?y))   ;! must be the last parameter
(deffunction f (printout t 1))   ;! a deffunction without parameters has ()
(deffunction abs (?x) ?x)   ;! abs is a built-in function
(deffunction g () (+ 1))   ;! + takes at least 2 arguments, not 1
(deffunction h () (+ 1 two))   ;! + needs a number as argument 2, but got the symbol two
(deffunction i () (+ 1 (str-cat 1)))   ;! but str-cat gives a string
(deffunction j (?x) (if (> ?x 1) (bind ?y 1)) ?y)   ;! if needs one test and then the word then
(deffunction k () (break))   ;! break belongs in a loop
(deffunction l () (loop-for-count (?i 3) (bind ?i 1)))   ;! the variable of a loop
(deffunction m () (progn$ (?x (create$ a)) ?x-index) ?x)   ;! ?x is neither
(deffunction n (?x) (?x + 1))   ;! a call starts with the name of a function
(deffunction o (?x) (== ?x 1))   ;! use = for numbers, or eq
(deffunction p () (assert red))   ;! assert needs a fact in parentheses
(deffunction q () (switch 1 (case 1 2)))   ;! expected (case value then actions)
(deffunction r () (any-factp ((?f nothing)) TRUE))   ;! there is no deftemplate nothing
(defrule s (color ?c) => (color ?c))   ;! color is a fact, not a function
(defrule t (test (return)) =>)   ;! return belongs in a deffunction
---
(deffunction odd (?n))
(deffunction even (?n) (if (= ?n 0) then TRUE else (odd (- ?n 1))))
(deffunction odd (?n) (if (= ?n 0) then FALSE else (even (- ?n 1))))
(deffunction println (?x) (printout t ?x crlf))
(deffunction sum ($?all) (+ (expand$ ?all)))
(deffunction loops () (while FALSE do (break)) (loop-for-count 2 do) (foreach ?x (create$) do ?x-index))
(deffacts early (limit ?*limit* =(+ 1 2)))
(defglobal ?*limit* = 3 ?*twice* = (* 2 ?*limit*))
(bind ?answer 42)
(printout t ?answer crlf)
---
(defglobal ?*count* = 0)
(defglobal ?*a*=1)   ;! with spaces around its =
(defglobal ?*b* 1)   ;! expected = and a value after ?*b*
(defrule a => (bind ?*cuont* 1))   ;! did you mean ?*count*?
(defrule b => (printout t ?count ?*b*))   ;! did you mean ?*count*?
(defrule c (n ?*count*) =>)   ;! cannot compare with a global directly
(deffacts d (n ?*never*))   ;! there is no global variable ?*never*
