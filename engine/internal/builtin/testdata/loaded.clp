(deffunction loaded () "from a file")
